// Logic 2 sessions and sniffers' byte logs.
#include <gmock/gmock.h>

#include "testbenches/tests/trace/archives.h"
#include "testbenches/tests/trace/saleae_sessions.h"

namespace vfdsim::test {
namespace {

using testing::HasSubstr;

std::string session_of(const std::string& member, const std::string& meta = "{}") {
  return zipped({{"digital-2.bin", member}, {"meta.json", meta}});
}

TEST(SaleaeSession, RunsAreLengthsLessOneInEveryVersion) {
  for (const int version : {1, 2, 3}) {
    const Reading read = read_bytes(session_of(sal_member(version, {{0, 20210, true, "\x09\x41\x47\x41\x9c\x1f"}})));
    EXPECT_EQ(read.names + " " + read.levels + read.warnings, "Channel 2 0:1 10000:0 210000:1");
    EXPECT_EQ(read.facts.end, 20210 * kNanosecond);
    EXPECT_EQ(read.facts.sample_period, kNanosecond);
  }
}

TEST(SaleaeSession, AChunksEndIsAnEdgeOnlyIfTheLevelDiffers) {
  constexpr std::uint64_t kFar = std::uint64_t{1} << 32;
  for (const int version : {1, 2}) {
    const std::string member = sal_member(
        version, {{kFar, kFar + 4, true, "\3"}, {kFar + 4, kFar + 8, true, "\1\1"}, {kFar + 8, kFar + 10, true, "\1"}});
    EXPECT_EQ(read_bytes(session_of(member)).levels, "4294967296000:1 4294967302000:0 4294967304000:1");
  }
}

TEST(SaleaeSession, FindsTheLevelOfAChunkTooLongToHold) {
  constexpr std::uint64_t kRuns = 300'000;
  const std::string runs(kRuns, '\0');
  const std::string member =
      sal_member(1, {{0, kRuns, false, runs}, {kRuns, 2 * kRuns, true, runs}}, {kRuns - 2, kRuns + 1});
  EXPECT_EQ(read_bytes(session_of(member)).levels, "299998000:0 299999000:1 300001000:0");
}

TEST(SaleaeSession, KeepsToTheTrimmedPartAndCountsFromTheTrigger) {
  const std::string member = sal_member(3, {{0, 40, false, "\x09\x09\x09\x09"}}, {15, 29});
  const Reading read = read_bytes(
      session_of(member, R"({"data": {"digitalTriggerTime": 2.0001e-8, "timeManager": {"t0": {"type": "trigger"}}}})"));
  EXPECT_EQ(read.levels, "-5000:1 0:0");
  EXPECT_EQ(read.facts.end, 10 * kNanosecond);
}

TEST(SaleaeSession, NamesAndFiltersGoByTypeAndNumber) {
  const std::string member = sal_member(2, {{0, 2, true, "\1"}});
  for (const char* meta : {R"({"session": {"channelSettings": [{"type": "Analog", "index": 2, "name": "V"},
                                            {"type": "Digital", "index": 2, "name": "STB"}]}})",
                           R"({"data": {"rowsSettings": [7, {"type": "analyzer", "name": "SPI"},
            {"type": "channel", "name": "STB", "channel": {"type": "Digital", "deviceChannel": 2}}]}})"}) {
    EXPECT_EQ(read_bytes(session_of(member, meta)).names, "STB");
  }
  EXPECT_EQ(read_bytes(session_of(member, R"({"data": {"legacySettings": {"glitchFilter": {"enabled": true, "channels":
      [{"channel": {"type": "Digital", "deviceChannel": 2}, "filter": {"enabled": true}}]}}}})"))
                .warnings,
            "glitch-filter");
}

TEST(SaleaeSession, RefusesWhatIsUnknownOrDamaged) {
  const std::string whole = sal_member(2, {{0, 4, true, "\1\1"}});
  EXPECT_THAT(refusal(session_of(sal_member(4, {}))), testing::ContainsRegex("version 4.*File > Export Data"));
  for (const std::string& member :
       {whole.substr(0, whole.size() - 1), sal_member(2, {{0, 4, true, "\1"}}), sal_member(2, {{0, 4, true, "\1\5"}}),
        sal_member(2, {{0, 4, true, "\x83"}}), sal_member(1, {{0, 2, true, "\1"}, {3, 5, true, "\1"}})}) {
    EXPECT_THAT(refusal(session_of(member)), HasSubstr("digital-2.bin is damaged"));
  }
  EXPECT_THAT(refusal(session_of(whole, "{")), HasSubstr("meta.json is damaged"));
  EXPECT_THAT(refusal(session_of(whole, R"({"binData": [{"type": "Digital", "index": 0}]})")),
              HasSubstr("digital-0.bin is missing"));
}

TEST(ByteLog, ReadsFramesAsPeoplePasteThem) {
  for (const char* log : {"40\nC0 3F 06\n",
                          "40\r\nc0 3f 6",
                          "0x40\n0xC0, 0x3F, 0x06\n",
                          "{0x40},\n{0xC0,0x3F,0x06}, // digits\n",
                          "Sniffer ready\n\n# start\n40h\nC0h 3Fh 06h\n",
                          "40\nC03F06\n",
                          "40\nc0:3f:06\n",
                          "[12] 40\n[13] C0 3F 06\n",
                          "[0.001] [40]\n[0.002] [C0 3F 06]\n",
                          "98 40\n105 C0 3F 06\n",
                          "12 0x40\n13 0xC0 0x3F 0x06\n",
                          "10:20:30.125 -> 40\n10:20:30.126 -> C0 3F 06\n",
                          "2031-04-05 10:20:30.1 40\n2031-04-05 10:20:30.2 C0 3F 06\n",
                          "12 us: 40\n90 us C0 3F 06\n",
                          "Time [s],Bytes\n0.001,40\n0.002,C0 3F 06\n",
                          "0,001;40\n0,002;C0 3F 06\n",
                          "I (310) vfd: 40\nI (320) vfd: c0 3f 06\n",
                          "```\n\x1b[0;32mI (310) vfd: 40\x1b[0m\nC0 3F 06\n```\n",
                          "TX:40 RX:FF\nTX:C0 3F 06 RX:FF FF FF\n",
                          "MISO: FF MOSI: 40\nMISO: FF FF FF MOSI: C0 3F 06\n",
                          "RX: 40\nRX: C0 3F 06\n",
                          "CMD: 40\nCMD: C0 DATA: 3F 06\n",
                          "PT6312 cmd=0x40\nPT6312 cmd=0xC0\nPT6312 data=0x3F\nPT6312 data=0x06\n",
                          "DATA: 40\nDATA: C0 3F 06\n",
                          "64\n192 63 6\n",
                          "1000 64\n1001 192, 63, 6\n",
                          "TX: 64 RX: 255\nTX: 192 63 6 RX: 255 255 255\n",
                          "TX: 40\nRX: FF\nTX: C0 3F 06\n",
                          "[0x40(0xFF)]\n[0xC0(0xFF)0x3F(0xFF)0x06(0xFF)]\n",
                          "\\x40\n\\xc0\\x3f\\x06\n",
                          "spi-1: 40\nspi-1: \nspi-1: C0 3F 06\n",
                          "10-90 spi-1: 40\n100-340 spi-1: C0 3F 06\n"}) {
    SCOPED_TRACE(log);
    Reading read;
    ASSERT_EQ(refusal_of([&] { read = read_bytes(log); }), "(not refused)");
    EXPECT_EQ(bits_on_wire(read) + read.warnings, "|01000000||110000000011111100000110|");
    EXPECT_EQ(read.facts.edge_times, EdgeTimes::kNone);
  }
}

TEST(ByteLog, ATableThatHoldsBytesIsNone) {
  const std::vector<std::pair<std::string, std::string>> tables{
      {"Time [s],E,DB\n0.1,1,0x41\n0.2,0,0x42\n", "Saleae Logic 2 CSV"},
      {"name,type,start_time,duration,\"mosi\",\"miso\"\n\"SPI\",\"enable\",0.001,4e-8,,\n"
       "\"SPI\",\"result\",0.002,0.000015,0x40,0xFF\n\"SPI\",\"result\",0.003,0.000015,0xC0,0xFF\n",
       "Saleae SPI data table"},
      {"Time [s],Packet ID,MOSI,MISO\n0.1,10,0x40,0xFF\n0.2,11,0xC0,0xFF\n", "Saleae SPI analyzer export"},
      {"; CSV generated by libsigrok 0.5.2\n; Samplerate: 100 kHz\nmicroseconds,logic\n10,1\n20,0\n", "sigrok CSV"},
      {"time_ns DB\n10 0x41\n20 0x42\n", "CSV"}};
  for (const auto& [table, format] : tables) EXPECT_EQ(open_bytes(table)->facts().format, format);
}

TEST(ByteLog, AProgramsOtherOutputIsNoFrame) {
  for (const std::string label : {"", "TX: ", "RX: ", "I (5) display: "}) {
    for (const char* other :
         {"heap: 201560", "T: 71", "uptime: 1234", "sensor data: 12", "free: 20 of 30", "temp: 23.5"}) {
      const std::string log = fmt::format("{0}40\n{1}\n{0}C0 3F 06\n{1}\n", label, other);
      SCOPED_TRACE(log);
      const Reading read = read_bytes(log);
      EXPECT_EQ(bits_on_wire(read) + read.warnings, "|01000000||110000000011111100000110|skipped-lines");
    }
  }
  EXPECT_EQ(bits_on_wire(read_bytes("TX: 8F\n42\nTX: 8F\n")), "|10001111||10001111|");
  EXPECT_EQ(bits_on_wire(read_bytes("MAC: 24:6F:28:AA:BB:CC\nI2C: 3C 00 AF\n8F\n")), "|10001111|");
  for (const char* text :
       {"T: 71\nheap: 201560\nT: 72\n", "MISO: FF 00\nMISO: FF 04\n", "#include <a.h>\n0x3F, 0x06,\n"})
    EXPECT_NE(refusal(text), "(not refused)") << text;
}

TEST(ByteLog, SaysWhatIsAmbiguous) {
  for (const auto& [log, doubt] :
       std::map<std::string, std::string>{{"12 40\n15 C0 3F 06\n31 8F\n", "could be times"},
                                          {"16 72 73\n80\n", "could be decimal"},
                                          {"mode: 02\ndigits: C0 3F\non: 8F\n", "different labels"}}) {
    const Reading read = read_bytes(log);
    ASSERT_EQ(read.warnings, "ambiguous-log") << log;
    EXPECT_THAT(read.facts.warnings[0].message, HasSubstr(doubt));
  }
  EXPECT_EQ(read_bytes("10 48 6C\n20 00 7F\n70\n").warnings, "");
}

TEST(ByteLog, HalfAByteAtTheEndIsDropped) {
  for (const char* log : {"00\n00\n8F 6", "0x00\n0x00\n0x8F 0x6", "0x00\n0x00\n0x8F 0x"}) {
    const Reading read = read_bytes(log);
    EXPECT_EQ(bits_on_wire(read) + read.warnings, "|00000000||00000000||10001111|truncated-trace") << log;
  }
}

TEST(ByteLog, MeasurementsWithoutHeadingsAreNone) {
  for (const char* row : {"0,001;4,96;4,92;0,12\n", "0,001\t5\t4,92\t0,12\n", "0,001 4,96 4,92 0,12\n", "12,33,33,10\n",
                          "7,255,254,10\n"}) {
    std::string table;
    for (int line = 0; line < 10; ++line) table += row;
    EXPECT_THAT(refusal(table), HasSubstr("head")) << row;
  }
}

TEST(PicoCapture, HoldsAByteASampleOrANumberForAllChannels) {
  const auto capture = [](const char* first, const char* second, const char* settings, const char* samples) {
    return fmt::format(R"({{"Settings":{{"Frequency":1000000,"PreTriggerSamples":1,"PostTriggerSamples":2,{}
      "CaptureChannels":[{{"ChannelNumber":2,"ChannelName":"CS","Samples":{}}},
                         {{"ChannelNumber":4,"ChannelName":"","Samples":{}}}]}},"Samples":{}}})",
                       settings, first, second, samples);
  };
  // The bytes 1 0 0 1 1, and 0 0 1 1 0.
  const std::string whole = capture("\"AQAAAQE=\"", "\"AAABAQA=\"", "", "null");
  for (const std::string& file : {whole, capture("null", "null", "", "[1,0,2,3,1]")}) {
    const Reading read = read_bytes(file);
    EXPECT_EQ(read.names + " " + read.levels, "CS Channel 5 0:10 1000000:00 2000000:01 3000000:11 4000000:10");
    EXPECT_EQ(read.facts.sample_period, kMicrosecond);
  }
  EXPECT_EQ(read_bytes(capture("null", "null", R"("LoopCount":1,"Bursts":[{},{"BurstTimeGap":7000}],)", "[1,0,2,3,1]"))
                .levels,
            "0:10 1000000:00 2000000:01 3000000:gap 10000000:11 11000000:10");
  EXPECT_THAT(refusal(whole.substr(0, whole.size() - 9)), HasSubstr("damaged or cut off"));
  EXPECT_THAT(refusal(capture("\"AQAAAQE=\"", "\"AAAB\"", "", "null")), HasSubstr("different numbers of samples"));
  EXPECT_THAT(refusal(capture("\"AQ?A\"", "\"AAAB\"", "", "null")), HasSubstr("Base64"));
}

TEST(ByteLog, FollowsTheChipsBitOrder) {
  OpenOptions options;
  options.bus_is_msb_first = false;
  EXPECT_EQ(bits_on_wire(read_bytes("C0 01\n", options)), "|0000001110000000|");
}

TEST(ByteLog, AFrameBeginsAtItsStampOrElseAtItsLinesMillisecond) {
  EXPECT_THAT(read_bytes("40\n\n8F 00\n").levels, testing::ContainsRegex(" 1000000000:0.* 3000000000:0"));
  EXPECT_THAT(read_bytes("0.25 40\n1.5 8F 00\n").levels, testing::ContainsRegex(" 250000000000:0.* 1500000000000:0"));
  EXPECT_THAT(read_bytes("23:59:59.5 40\n00:00:00.5 8F 00\n").levels, HasSubstr(" 1001000000000:0"));
}

TEST(ByteLog, LosesNoByteInSilence) {
  const std::string start = "40\nC0 3F\n8F\n";
  EXPECT_THAT(refusal(start + "C0 3G 00\n"), HasSubstr("trace:4: '3g' is not a byte"));
  EXPECT_THAT(refusal(start + "192 63 0\n"), HasSubstr("trace:4: '192' is not a byte"));
  EXPECT_THAT(refusal(start + "C0: 3F 06\n"), HasSubstr("trace:4:"));
  EXPECT_THAT(refusal(start + "cmd: 40 at: 3F\n"), HasSubstr("trace:4:"));
  EXPECT_THAT(refusal("spi-1: 40\nspi-2: 41\n"), HasSubstr("both spi-1 and spi-2"));
  EXPECT_THAT(refusal("spi-1: 02\nspi-1: 40\nspi-1: C0\nspi-1: 3F\nspi-1: 8F\n"), HasSubstr("-A spi=mosi-transfer"));
  EXPECT_EQ(read_bytes("Time [s],Bytes\nn/a,02\n0.1,40\n0.2,C0 3F 06\n").warnings, "skipped-lines");
  EXPECT_EQ(read_bytes(start + "buffer overflow\n").warnings, "skipped-lines");
  EXPECT_EQ(read_bytes("02\n40\nC0\n3F\n8F\n").warnings, "bytes-outside-frames");
}

}  // namespace
}  // namespace vfdsim::test
