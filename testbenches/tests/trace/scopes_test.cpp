// Oscilloscopes' tables.
#include <gmock/gmock.h>

#include "testbenches/tests/trace/archives.h"
#include "testbenches/tests/trace/reading.h"

namespace vfdsim::test {
namespace {

using testing::HasSubstr;

/// A row a microsecond from 0.
std::string scope_table(const std::vector<const char*>& rows, const std::string& channels = "1") {
  std::string table = "x-axis," + channels + "\nsecond,Volt" + (channels.size() > 1 ? ",Volt\n" : "\n");
  for (std::size_t row = 0; row < rows.size(); ++row) table += fmt::format("{}E-06,{}\n", row, rows[row]);
  return table;
}

TEST(Scope, EachMakersLayoutGivesTheSameEdges) {
  const std::vector<std::pair<std::string, std::string>> tables{
      {"Rigol CSV CH1 CH4",
       "X,CH1,CH4,Start,Increment,\r\nSequence,Volt,Volt,-2.3e-05,1.0e-06\r\n"
       "22,3.28e+00,8.00e-02,\r\n23,8.00e-02,8.00e-02,\r\n24,8.00e-02,3.28e+00,\r\n"},
      {"Rigol CSV CH1 CH2", ",CH1,CH2, \nSecond,Volt,Volt, \n-1e-06,3.28,0, \n0,0.08,0.08, \n1e-06,0,3.2, \n"},
      {"Rigol CSV CH 1 CH 2", "X,CH 1 (V),CH 2 (V)\n-1e-06,3.28,0\n0,0.08,0\n1e-06,0,3.2\n"},
      {"Siglent CSV CH1 CH2",
       "Record Length,Analog:3\nSample Interval,CH1:0.0000010000000\nHorizontal Units,us,,,\n"
       "Source,CH1,CH2\nSecond,Volt,Volt\n-0.00000100000,3.28,0\n 0.00000000000,0,0\n"
       " 0.00000100000,0,+3.280000E+00\n"},
      {"Siglent CSV CH1 CH2", "Sample Rate,1e6\nSecond,Value,Value\n-1e-6,3.28,0\n0,0,0\n1e-6,0,3.28\n"},
      {"Tektronix CSV CH1 CH2",
       "Model,MSO3012\n\nSample Interval,1e-06,\nTIME,CH1,CH2\n-1.0000e-06,3.28,0\n0,0,0\n1.0e-06,0,3.28\n"},
      {"Tektronix CSV CH1 CH3",
       "Record Length,3,,-1E-6,0,,Record Length,3,,-1E-6,  3.28,,Record Length,3,,-1E-6,0,\n"
       "Source,Glitch Capture CH1,,0,3.28,,Source,Sample CH1,,0,80E-3,,Source,CH3,,0,0,\n"
       ",,,1E-6,0,,,,,1E-6,0,,,,,1E-6,003.28,\n"},
      {"Keysight CSV 1 2", "x-axis,1,2\nsecond,Volt,Volt\n-1.0E-06,+3.28E+00,+80.4E-03\n0,0,0\n+1.0E-06,0,+3.28E+00\n"},
      {"PicoScope CSV Kanal A Kanal B",
       "Frequency;Kanal A;Kanal B\n(us);(V);(mV)\n\n-1,0;3,28;79,3\n0,0;0,1;80\n1,0;0;3280,5\n"},
      {"PicoScope CSV A B", "Time\tA\tB\n(ms)\t(V)\t\n\n-0.001\t\"3.28\"\t0\n0\t0\t0\n0.001\t0\t1"},
      {"CSV of voltages A B", "My bus\nA,Time [us],B\n3.28,-1,0.02\n0.02,0,0.02\n0.02,1,3.28\n"},
      {"CSV of voltages A B", "Time [us];A;B\n-1,0;3,28;0,12\n0,0;0,12;0,16\n1,0;0,16;3,28\n"},
      {"CSV of voltages A B", "Time,A,B\n-1 us,3.28 V,20 mV\n0 s,20mV,0.02V\n1000 ns,0 V,3280 mV\n"},
      {"Rigol CSV CH1 CH2", "Time,X(CH1),X(CH2),\nSecond,Volt,Volt,\n-1e-06,3.28,0,\n0,0,0,\n1e-06,0,3.2,\n"},
      {"Rigol CSV D0 D1", "X,D1-D0,Start,Increment,\nSequence,,-1e-06,1e-06\n0,0x01,\n1,0x00,\n2,0x02,\n"},
      {"Rigol CSV D0 D1",
       "Time(s),D1-D0,t0 = -1e-6s, tInc = 1e-06,\n-1E-06,1.0E+00,,\n0,0.0E+00,,\n1E-06,2.0E+00,,\n"}};
  for (const auto& [description, table] : tables) {
    for (const std::string& file : {table, gzipped(table), table + std::string(100, '\n'), "\xef\xbb\xbf" + table}) {
      SCOPED_TRACE(table);
      Reading read;
      ASSERT_EQ(refusal_of([&] { read = read_bytes(file); }), "(not refused)");
      EXPECT_EQ(read.facts.format + " " + read.names, description);
      EXPECT_EQ(read.levels + read.warnings, "-1000000:10 0:00 1000000:01");
      EXPECT_EQ(read.facts.sample_period, kMicrosecond);
    }
  }
  const ScratchFolder folder;
  EXPECT_EQ(read_all(open_trace(folder.write("a.csv", tables[10].second), {})).levels, "-1000000:10 0:00 1000000:01");
}

TEST(Scope, AnEdgeLiesInTheMiddleOfItsTimeBetweenTheThresholds) {
  // The first channel is between 1.5 V and 3.5 V from 3 us to 7 us, while the second moves twice.
  const Reading read = read_bytes(scope_table(
      {"0,0", "0,0", "1.4,0", "1.6,0", "3.4,5", "1.6,5", "3.4,0", "3.6,0", "5,0", "5,0", "5,0", "5,0", "0,0", "0,0"},
      "1,2"));
  EXPECT_EQ(read.levels + read.warnings, "0:00 4000000:01 5000000:11 6000000:10 12000000:00");
}

TEST(Scope, AChannelThatBarelyMovesIsNamedButNoiseIsNot) {
  const auto read_with = [](const std::vector<const char*>& turn) {
    std::vector<const char*> rows;
    while (rows.size() < 60) rows.insert(rows.end(), turn.begin(), turn.end());
    return read_bytes(scope_table(rows, "1,2"));
  };
  const Reading weak = read_with({"0,0.01", "5,0.01", "0,0.33", "5,0.33"});
  ASSERT_EQ(weak.warnings, "weak-channel");
  EXPECT_THAT(weak.facts.warnings[0].message, HasSubstr("2 moves only between 0.01 V and 0.33 V"));
  EXPECT_EQ(read_with({"0,0", "5,0.08", "0,0.16", "5,0.16", "0,0.24", "5,0.32"}).warnings, "");
}

TEST(Scope, APulseThatTurnsBackIsNoEdgeButIsReported) {
  const Reading noise = read_bytes(scope_table({"0", "2.2", "0", "0", "5", "5", "2.8", "5", "5", "0"}));
  EXPECT_EQ(noise.levels + noise.warnings, "0:0 4000000:1 9000000:0");
  const Reading runt = read_bytes(scope_table({"0", "3.2", "0", "0", "5", "5", "5", "5", "5", "0"}));
  EXPECT_EQ(runt.levels + " " + runt.warnings, "0:0 4000000:1 9000000:0 runt-pulse");
}

TEST(Scope, NoiseOnAStillChannelAndASpikeOnABusyOneMakeNoEdges) {
  std::vector<const char*> rows(50, "0,3.24");
  rows.insert(rows.end(), 50, "3.3,3.36");
  rows[70] = "∞,3.3";
  EXPECT_EQ(read_bytes(scope_table(rows, "1,2")).levels, "0:01 50000000:11");
}

TEST(Scope, ALevelIsNeitherTheOvershootNorAnIdleLevelThatPulsesMiss) {
  std::vector<const char*> rows(200, "0,5");
  for (int pulse = 0; pulse < 10; ++pulse) {
    rows.insert(rows.end(), {"4.4,1", "3.3,2", "3.3,3.1", "3.3,2", "3.3,1", "3.3,0.4", "0,0.2"});
  }
  const auto reader = open_bytes(scope_table(rows, "1,2"));
  EXPECT_EQ(reader->voltages()->swing(0).high, 3.3);
  EXPECT_EQ(reader->voltages()->swing(1).high, 3.1);
}

TEST(Scope, AnEmptyCellIsNoData) {
  EXPECT_EQ(read_bytes(scope_table({"", "5", "0", "", "5", ""})).levels, "1000000:1 2000000:0 3000000:gap 4000000:1");
}

TEST(Scope, RoundedTimesAreSpacedEvenly) {
  std::string rows;
  for (int row = 0; row <= 1000; ++row) rows += fmt::format("{:.2e},{}\n", 1e-3 + row * 1e-6, row < 503 ? 0 : 5);
  const Reading stated = read_bytes("Sample Interval,1e-06\nTIME,CH1\n" + rows);
  EXPECT_EQ(stated.levels + stated.warnings, "1000000000:0 1503000000:1");
  const Reading unstated = read_bytes("x-axis,1\nsecond,Volt\n" + rows);
  EXPECT_EQ(unstated.levels + " " + unstated.warnings, "1000000000:0 1503000000:1 coarse-timescale");
}

TEST(Scope, ACutRowMakesNoEdge) {
  const std::string whole = scope_table({"5.00e+00", "8.00e-02"});
  EXPECT_EQ(read_bytes(whole + "2E-06,8.00e-0").levels, "0:1 1000000:0");
  EXPECT_EQ(read_bytes(whole + "2E-0").warnings, "truncated-trace");
}

TEST(Scope, RefusesWithLineAndCause) {
  EXPECT_THAT(refusal(scope_table({"5", "five"})), HasSubstr("trace:4: 'five' under 1 is not a voltage"));
  EXPECT_THAT(refusal(scope_table({"5", "0,5"})), HasSubstr("trace:4: this row has more cells"));
  EXPECT_THAT(refusal(scope_table({"5", "0"}) + "0,5\n"), HasSubstr("trace:5: time runs backwards"));
  EXPECT_THAT(refusal("X,CH1,Start,Increment\nSequence,Volt,0,\n0,5\n"), HasSubstr("trace:2: the rows are numbered"));
}

}  // namespace
}  // namespace vfdsim::test
