#include <fmt/core.h>

#include "testbenches/tests/chips/rig.h"

namespace vfdsim::test {
namespace {

std::string m68(const std::string& lines) { return "chip pt6314 m68\n" + lines; }
int address_after(const std::string& lines) { return Rig(m68(lines)).run().state<int>("address"); }

/// Fills DDRAM with its own addresses, 30H higher, so that the text names the cell.
std::string numbered_cells(int first, int count) {
  std::string lines = fmt::format("command {:X}\ndata", 0x80 + first);
  for (int cell = first; cell < first + count; ++cell) lines += fmt::format(" {:X}", 0x30 + cell % 0x40);
  return lines + '\n';
}

TEST(Pt6314, EveryBusWritesAndReadsAlike) {
  for (const std::string bus : {"serial", "m68", "i80", "m68 4-bit\nnibble 3 3 3 2", "i80 4-bit\nnibble 2"}) {
    const bool is_i80 = bus.starts_with("i80");
    Rig rig(fmt::format("chip pt6314 {}\ncommand {} 0C C1\ndata \"Hi\"\nread address\ncommand C1\nread data 3", bus,
                        bus.size() > 6 ? "28" : "38"));
    EXPECT_EQ(rig.run().text(1).substr(0, 4), " Hi ") << bus;
    EXPECT_EQ(rig.bytes_read(), is_i80 ? (Bytes{0x43, 0xC1, 'H', 'i'}) : (Bytes{0x43, 'H', 'i', ' '})) << bus;
    EXPECT_EQ(rig.state<int>("address"), 0x44) << bus;
    EXPECT_EQ(rig.rules(), Rules{}) << bus;
  }
}

TEST(Pt6314, ResetLeavesTheDatasheetsState) {
  Rig rig(m68("data 41\ncommand 33 0F 04 18 45\nreset\nwait 1us\ncommand 0C\ndata 42"));
  EXPECT_EQ(rig.run().text(), "B" + std::string(19, ' '));
  EXPECT_EQ(rig.state<int>("address"), 1);
  EXPECT_EQ(rig.state<int>("lines"), 2);
  EXPECT_EQ(rig.state<int>("brightness_percent"), 100);
}

TEST(Pt6314, DlsChoosesTheLinesAfterReset) {
  EXPECT_EQ(Rig(m68("command 0C"), {.chip_setup = {.straps = {{"DLS", false}}}}).run().state<int>("lines"), 1);
}

TEST(Pt6314, TheCounterWrapsAsTheDatasheetSays) {
  EXPECT_EQ(address_after("command A7\ndata 20"), 0x40);
  EXPECT_EQ(address_after("command E7\ndata 20"), 0x00);
  EXPECT_EQ(address_after("command C0 10"), 0x27);
  EXPECT_EQ(address_after("command 10"), 0x67);
  EXPECT_EQ(address_after("command 30 A7\ndata 20"), 0x28);
  EXPECT_EQ(address_after("command 30 CF 14"), 0x00);
  EXPECT_EQ(address_after("command 30 10"), 0x4F);
  EXPECT_EQ(address_after("command 7F\ndata 00"), 0x00);
}

TEST(Pt6314, AnAddressWithNoCellActsAsTheNextLinesStart) {
  for (const auto& [lines, address] :
       {std::pair{"command A8", 0x40}, {"command BF", 0x40}, {"command E8", 0}, {"command 30 D0", 0}}) {
    Rig rig(m68(lines));
    EXPECT_EQ(rig.run().state<int>("address"), address) << lines;
    EXPECT_EQ(rig.rules(), Rules{"address-out-of-range"}) << lines;
  }
}

TEST(Pt6314, DisplayShiftFollowsTheDatasheetsTables) {
  struct Row {
    std::string commands;
    int grids;
    int first;  // the addresses shown by the first and last digits
    int last;
  };
  for (const Row& row : std::vector<Row>{{"30", 24, 0x00, 0x17},
                                         {"30 18", 24, 0x01, 0x18},
                                         {"30 1C", 24, 0x4F, 0x16},
                                         {"38 18", 24, 0x01, 0x18},
                                         {"38 1C", 24, 0x27, 0x16},
                                         {"38 18", 40, 0x01, 0x00},
                                         {"38 1C", 40, 0x27, 0x26},
                                         {"38 1C 1C 02", 24, 0x00, 0x17}}) {
    const bool two_lines = row.commands.starts_with("38");
    const std::string fill =
        two_lines ? numbered_cells(0, 40) + numbered_cells(0x40, 40) : "command 30\n" + numbered_cells(0, 80);
    Rig rig(m68(fill + "command 0C " + row.commands), {.chip_setup = {.grids = row.grids}});
    rig.run();
    for (int line = 0; line < (two_lines ? 2 : 1); ++line) {
      EXPECT_EQ(rig.text(line).front(), 0x30 + row.first % 0x40) << row.commands;
      EXPECT_EQ(rig.text(line).back(), 0x30 + row.last) << row.commands;
    }
  }
}

TEST(Pt6314, EntryModesFollowTheDatasheetsTable) {
  struct Row {
    int instruction;
    int address;
    std::size_t column;  // of the character written at 05H
  };
  for (const Row& row : {Row{4, 4, 5}, Row{6, 6, 5}, Row{5, 4, 6}, Row{7, 6, 4}}) {
    {
      Rig rig(m68(fmt::format("command 0C 85 0{}\ndata 41", row.instruction)));
      EXPECT_EQ(rig.run().state<int>("address"), row.address);
      EXPECT_EQ(rig.text().find('A'), row.column);
    }
    Rig rig(m68(fmt::format("command 0C 85\ndata 41\ncommand 85 0{}\nread data", row.instruction)));
    EXPECT_EQ(rig.run().state<int>("address"), row.address);
    EXPECT_EQ(rig.text().find('A'), 5U) << "a read never shifts the display";
  }
}

TEST(Pt6314, ClearAlsoRestoresIncrement) { EXPECT_EQ(address_after("command 04 85 01\ndata 41"), 1); }

TEST(Pt6314, CgramIsMirroredAndTheCursorAndBlinkOverlayIt) {
  Rig rig(m68("command 48\ndata F0 00*6 01\ncommand 80\ndata 09\ncommand 48\nread data\ncommand C0 0F"));
  const auto& sg = rig.bench().output(kSegmentOutput);
  rig.bench().watch_outputs({});
  // GR1's slot begins every 20 x 118 cycles; blink is lit from 0.5 s to 1 s.
  const auto in_first_slot_of = [](int frame) { return (frame * 2360 + 10) * kSecond / 560'000; };
  const Dots pattern{1 | std::uint64_t{1} << 39};
  const Dots cursor{std::uint64_t{0x1F} << 35};
  for (const auto& [frame, second_line] :
       {std::pair{118, cursor}, {119, Dots{low_bits(40)}}, {237, Dots{low_bits(40)}}, {238, cursor}}) {
    rig.run_to(in_first_slot_of(frame));
    EXPECT_EQ(sg.read(), to_levels(pattern, second_line, 40)) << frame;
  }
  EXPECT_EQ(rig.bytes_read(), Bytes{0xF0});
}

TEST(Pt6314, RlStrapsReorderThePackagePins) {
  struct Row {
    std::string function_set;
    bool rl1;
    bool rl2;
    int sg1_at;  // counted from pin 38
    int sg42_at;
  };
  for (const Row& row : std::vector<Row>{{"38", false, false, 0, 41},
                                         {"38", false, true, 39, 41},
                                         {"38", true, false, 79, 1},
                                         {"38", true, true, 79, 38},
                                         {"30", true, false, 0, -1},
                                         {"30", true, true, 39, -1}}) {
    Rig rig(m68("command 40\ndata 10 00*7 08 00*7\ncommand 80\ndata 00\ncommand C0\ndata 01\ncommand 0C " +
                row.function_set),
            {.chip_setup = {.straps = {{"RL1", row.rl1}, {"RL2", row.rl2}}}});
    const auto& pins = rig.bench().output(2);
    rig.bench().watch_outputs({});
    rig.run_to(4250 * kUs);
    for (int pin = 0; pin < 80; ++pin)
      EXPECT_EQ(pins.read().is_high(pin), pin == row.sg1_at || pin == row.sg42_at) << pin;
  }
}

TEST(Pt6314, TheFourRomsDiffer) {
  for (const auto& [rom, character] : {std::pair{"001", "¥"}, {"002", "\\"}, {"007", "\\"}, {"008", "¥"}}) {
    EXPECT_THAT(Rig(m68("command 0C\ndata 5C"), {.chip_setup = {.rom = rom}}).run().text(),
                testing::StartsWith(character));
  }
}

TEST(Pt6314, ReadsComeAtTheWorstCaseDelayAndAreHeldFiveNanoseconds) {
  struct Row {
    std::string bus;
    Time driven;
    Time released;
  };
  for (const Row& row : std::vector<Row>{
           {"m68", 760 * kNs, 1105 * kNs}, {"i80", 670 * kNs, 1105 * kNs}, {"serial", 11'150 * kNs, 19'505 * kNs}}) {
    Rig rig("chip pt6314 " + row.bus + "\nread address");
    const auto& pin = rig.bench().read_pin(0);
    for (const auto& [time, level] : {std::pair{row.driven - 1, Logic::kZ},
                                      {row.driven, Logic::kLow},
                                      {row.released - 1, Logic::kLow},
                                      {row.released, Logic::kZ}}) {
      rig.run_to(time);
      EXPECT_EQ(to_logic(pin.read()), level) << row.bus << " at " << time;
    }
  }
}

TEST(Pt6314, NothingIsTakenWhileCsIsHigh) {
  for (const char* bus : {"serial", "m68", "i80"}) {
    EXPECT_EQ(Rig(fmt::format("chip pt6314 {}\npin CS=1\ndata 41 42\nwait 1us\npin CS=0\ndata 43", bus))
                  .run()
                  .ram("ddram", 0, 2),
              (Bytes{'C', ' '}))
        << bus;
  }
}

TEST(Pt6314, SerialFramesCarryOneByte) {
  const auto serial = [](const std::string& lines) { return "chip pt6314 serial\n" + lines; };
  EXPECT_EQ(Rig(serial("frame FA 41 bits:1")).run().ram("ddram", 0, 1), Bytes{'A'});
  EXPECT_EQ(Rig(serial("frame FA bits:0100000")).run().ram("ddram", 0, 1), Bytes{' '});
  EXPECT_EQ(Rig(serial("frame FA 41 42")).run().ram("ddram", 0, 2), (Bytes{'A', ' '}));
  EXPECT_EQ(Rig(serial("frame FA 41 42")).run().rules(), Rules{"chained-command"});
  EXPECT_EQ(Rig(serial("frame 7A 41")).run().rules(Severity::kError), Rules{"bad-start-byte"});
  EXPECT_EQ(Rig(serial("frame FC 00")).run().rules(), Rules{"bus-contention"});
}

TEST(Pt6314, AHostThatDrivesDuringAReadIsReported) {
  const std::string strobe = "wait 1us\npin E=1\nwait 1us\npin E=0\n";
  EXPECT_EQ(Rig(m68("command 80\npin RW=1\n" + strobe)).run().rules(), Rules{"bus-contention"});
  // A trace of the wires, in which a chip answers with the same address.
  const std::string answer = "read address\nwait 1us\npin E=1\nwait 100ns\npin DB0=0\nwait 1us\npin E=0\n";
  EXPECT_EQ(Rig(m68(answer)).run().rules(), Rules{});
}

TEST(Pt6314, AReadStraightAfterAWriteIsStale) {
  EXPECT_EQ(Rig(m68("data 41\nread data")).run().rules(), Rules{"stale-read"});
}

TEST(Pt6314, OnlyALostStrobeLosesTheNibblePhase) {
  const std::string start = "chip pt6314 m68 4-bit\nnibble 3 3 3 2\ncommand 28\n";
  EXPECT_EQ(Rig(start + "data 41\nnibble 3 3 3 2\ncommand 29\nread address\ndata 42").run().rules(), Rules{});
  EXPECT_THAT(Rig(start + "nibble 0\ndata 41").run().rules(), testing::Contains("nibble-phase"));
}

}  // namespace
}  // namespace vfdsim::test
