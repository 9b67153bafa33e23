// The C interface, through the shared library alone. Delays are the datasheets'.
#include <gmock/gmock.h>

#include <array>
#include <string>
#include <thread>
#include <vector>

#include "vfdsim/vfdsim.h"

namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

constexpr int64_t kNs = 1000;
constexpr int64_t kUs = 1000 * kNs;

class Host {
 public:
  explicit Host(const char* name, const char* options = nullptr) : chip(vfdsim_chip_open(name, options)) {
    EXPECT_EQ(vfdsim_chip_listen(chip), 0) << vfdsim_error();
  }
  ~Host() { vfdsim_chip_close(chip); }
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;

  void set(const std::string& pin, char level) const {
    ASSERT_EQ(vfdsim_chip_set(chip, now, vfdsim_chip_pin(chip, pin.c_str()), level), 0) << vfdsim_error();
  }
  char get(const char* pin) const { return vfdsim_chip_get(chip, now, vfdsim_chip_pin(chip, pin)); }
  char get_after(int64_t wait, const char* pin) {
    now += wait;
    return get(pin);
  }
  void open_frame(const std::vector<uint8_t>& bytes, const char* clock = "CLK", bool msb_first = false) {
    set("STB", '1');
    set(clock, '1');
    now += 2 * kUs;
    set("STB", '0');
    now += kUs;
    ASSERT_EQ(vfdsim_chip_spi(chip, &now, 2 * kUs, msb_first, bytes.data(), nullptr, bytes.size()), 0);
  }
  void frame(const std::vector<uint8_t>& bytes) {
    open_frame(bytes);
    set("STB", '1');
  }
  void set_data(int byte) const {
    for (int bit = 0; bit < 8; ++bit) set("DB" + std::to_string(bit), byte < 0 ? 'z' : "01"[(byte >> bit) & 1]);
  }
  int state(const char* name, int index = 0) const {
    int value = -2;
    EXPECT_EQ(vfdsim_chip_state(chip, now, name, index, &value), 0) << vfdsim_error();
    return value;
  }
  std::string report() const { return vfdsim_chip_report(chip, now); }
  /// Of the events that are waiting.
  std::vector<std::string> rules(vfdsim_event_kind kind) const {
    std::vector<std::string> found;
    while (const vfdsim_event* event = vfdsim_chip_event(chip)) {
      if (event->kind == kind) found.emplace_back(event->rule);
    }
    return found;
  }

  vfdsim_chip* chip;
  int64_t now = 0;
};

TEST(Library, OpeningSaysWhatIsWrong) {
  const std::vector<std::array<const char*, 3>> cases{{"pt9999", "", "there is no chip 'pt9999'"},
                                                      {nullptr, "", "NULL"},
                                                      {"pt6312", "--json out.json", "The options here are:"},
                                                      {"pt6312", "--help", "--help"},
                                                      {"pt6312", "--limit", "--limit"},
                                                      {"pt6312", "--limit tCSH=1us", "no timing rule 'tCSH'"},
                                                      {"pt6312", "--waive 'PWCLK=open", "never closed"},
                                                      {"pt6302", "--rom 999", "ROM '999'"},
                                                      {"pt6314", "--bus spi", "no bus 'spi'"},
                                                      {"pt6302", "--board absent.toml", "absent.toml"}};
  for (const auto& [chip, options, words] : cases) {
    EXPECT_EQ(vfdsim_chip_open(chip, options), nullptr) << options;
    EXPECT_THAT(vfdsim_error(), HasSubstr(words));
  }
}

TEST(Library, ABadCallFailsAndChangesNothing) {
  Host host("pt6312");
  host.frame({0x8A});
  const std::string before = host.report();
  const auto expect_refusal = [](int result, const char* words) {
    EXPECT_EQ(result, -1) << words;
    EXPECT_THAT(vfdsim_error(), HasSubstr(words));
  };
  int value = 0;
  expect_refusal(vfdsim_chip_pin(host.chip, "CSB"), "no pin 'CSB'; it has: STB, CLK");
  expect_refusal(vfdsim_chip_set(host.chip, host.now + kUs, -1, '0'), "no pin -1");
  expect_refusal(vfdsim_chip_set(host.chip, host.now + kUs, 5, '0'), "no pin 5");
  expect_refusal(vfdsim_chip_set(host.chip, host.now + kUs, 0, 1), "0, 1, x or z");
  expect_refusal(vfdsim_chip_set(host.chip, host.now - 1, 0, '0'), "cannot go back");
  expect_refusal(vfdsim_chip_set(host.chip, INT64_MAX, 0, '0'), "is more than");
  expect_refusal(vfdsim_chip_set(nullptr, 0, 0, '0'), "NULL");
  expect_refusal(vfdsim_chip_press(host.chip, host.now + kUs, "KS7:K1", 1), "KS1:K1 to KS6:K4");
  expect_refusal(vfdsim_chip_state(host.chip, host.now, "ram", 22, &value), "0 to 21");
  expect_refusal(vfdsim_chip_state(host.chip, host.now, "dcram", 0, &value), "it has: ram, digits");
  EXPECT_EQ(vfdsim_chip_get(host.chip, host.now - 1, 3), '\0');
  EXPECT_EQ(vfdsim_chip_report(host.chip, host.now - 1), nullptr);
  EXPECT_EQ(host.report(), before);
  ASSERT_EQ(vfdsim_chip_finish(host.chip, host.now), 0);
  expect_refusal(vfdsim_chip_set(host.chip, host.now, 0, '0'), "finished");
}

TEST(Library, NoTrafficIsNoPass) { EXPECT_THAT(Host("pt6302").report(), HasSubstr(R"("verdict": "undecided")")); }

TEST(Library, AReportInAnOpenFrameIsTheOneThatFinishingWouldGive) {
  Host host("pt6312");
  host.open_frame({0xC0, 0x12});
  const std::string early = host.report();
  EXPECT_THAT(early, HasSubstr("unclosed-frame"));
  ASSERT_EQ(vfdsim_chip_finish(host.chip, host.now), 0);
  EXPECT_EQ(host.report(), early);
}

TEST(Library, GivesRamLedsAndAPicture) {
  Host host("pt6312");
  host.frame({0x40});
  host.frame({0xC1, 0x5A});
  host.frame({0x41, 0x09});
  EXPECT_EQ(host.state("ram", 0), -1);
  EXPECT_EQ(host.state("ram", 1), 0x5A);
  EXPECT_EQ(host.state("led_port"), 9);
  EXPECT_EQ(host.state("display_on"), 0);
  size_t size = 0;
  const auto* png = reinterpret_cast<const char*>(vfdsim_chip_png(host.chip, host.now, &size));
  EXPECT_THAT(std::string(png, size), testing::AllOf(testing::StartsWith("\x89PNG"), HasSubstr("IEND")));
}

TEST(Library, ChangesAtOneTimeAreSimultaneousInAnyOrder) {
  std::vector<std::string> reports;
  for (const bool data_first : {false, true}) {
    Host host("pt6312");
    host.open_frame({0x40});
    host.set("CLK", '0');
    host.now += kUs;
    host.set(data_first ? "DIN" : "CLK", '1');
    host.get("DOUT");
    host.set(data_first ? "CLK" : "DIN", '1');
    host.now += kUs;
    reports.push_back(host.report());
    EXPECT_THAT(host.rules(VFDSIM_ERROR), ElementsAre("tSETUP"));
  }
  EXPECT_EQ(reports[0], reports[1]);
}

TEST(Library, EventsComeAsTheyHappenWithTheirSpans) {
  Host host("pt6312", "--limit tCLK_STB=3us");
  host.frame({0xC0, 0x12});
  ASSERT_EQ(vfdsim_chip_advance(host.chip, host.now + 1, nullptr), 0);
  const vfdsim_event* event = vfdsim_chip_event(host.chip);
  ASSERT_NE(event, nullptr);
  EXPECT_EQ(event->kind, VFDSIM_ERROR);
  EXPECT_STREQ(event->rule, "tCLK_STB");
  EXPECT_THAT(event->text, HasSubstr("took 1 us, and needs 3 us"));
  EXPECT_THAT((std::array{event->from_ps, event->to_ps}), ElementsAre(34 * kUs, 35 * kUs));
  event = vfdsim_chip_event(host.chip);
  ASSERT_NE(event, nullptr);
  EXPECT_THAT(std::vector(event->written, event->written + event->written_count), ElementsAre(0xC0, 0x12));
  EXPECT_THAT((std::array{event->from_ps, event->to_ps}), ElementsAre(2 * kUs, 35 * kUs));
  EXPECT_EQ(vfdsim_chip_event(host.chip), nullptr);
  ASSERT_EQ(vfdsim_chip_finish(host.chip, host.now + 1), 0);
  EXPECT_THAT(host.rules(VFDSIM_WARNING), ElementsAre("dark-display"));
}

TEST(Library, AWaivedFindingIsANote) {
  Host host("pt6312", R"(--limit=tCLK_STB=3us --waive "tCLK_STB=it's known")");
  host.frame({0x40});
  EXPECT_THAT(host.report(), testing::AllOf(HasSubstr(R"("verdict": "pass")"), HasSubstr("it's known")));
  EXPECT_THAT(host.rules(VFDSIM_NOTE), ElementsAre("tCLK_STB"));
}

TEST(Library, DoutIsUnknownUntilItsDelayIsOver) {
  Host host("pt6312");
  ASSERT_EQ(vfdsim_chip_press(host.chip, 0, "SW3", 1), 0);
  host.open_frame({0x43});
  // The third bit is a 1, and the second repeats the first.
  for (const auto& [delay, level] : {std::pair(100 * kNs, '0'), {100 * kNs, '0'}, {300 * kNs, 'z'}}) {
    host.set("CLK", '0');
    EXPECT_EQ(host.get("DOUT"), 'x');
    int64_t next = 0;
    ASSERT_EQ(vfdsim_chip_advance(host.chip, host.now, &next), 0);
    EXPECT_EQ(next, host.now + delay);
    EXPECT_EQ(host.get_after(delay - 1, "DOUT"), 'x');
    EXPECT_EQ(host.get_after(1, "DOUT"), level);
    host.now += kUs;
    host.set("CLK", '1');
    EXPECT_EQ(host.get_after(kUs, "DOUT"), level);
  }
}

TEST(Library, TheSpiHelperRefusesAnAnswerThatIsNotYetValid) {
  for (const int64_t period : {800 * kNs, 798 * kNs}) {
    Host host("pt6315", "--press KS1:K1");  // It lets DOUT go within 400 ns.
    host.frame({0x8F});
    host.now += 20'000 * kUs;
    host.open_frame({0x42});
    uint8_t keys = 0;
    const int result = vfdsim_chip_spi(host.chip, &host.now, period, 0, nullptr, &keys, 1);
    EXPECT_EQ(result, period == 800 * kNs ? 0 : -1);
    EXPECT_EQ(keys, 1);
  }
  EXPECT_THAT(vfdsim_error(), HasSubstr("the answer is x"));
}

TEST(Library, DrivingDoutsWireHighIsContentionButDinAloneIsNot) {
  for (const char* pin : {"DIN", "DOUT"}) {
    Host host("pt6312");
    host.open_frame({0x43});
    host.set(pin, '1');
    host.set("CLK", '0');
    const bool clashes = pin == std::string("DOUT");
    EXPECT_EQ(host.get_after(kUs, "DOUT"), clashes ? 'x' : '0');
    host.set("CLK", '1');
    host.get_after(kUs, "DOUT");
    EXPECT_EQ(host.rules(VFDSIM_WARNING), std::vector<std::string>(clashes ? 1 : 0, "bus-contention"));
  }
}

TEST(Library, AParallelReadIsUnknownAtFirstAndWhereTheHostDrivesAgainstIt) {
  for (const bool lets_go : {true, false}) {
    Host host("pt6314", "--bus m68");
    host.set("RS", '1');
    host.set("RW", '1');
    host.set("E", '0');
    host.set_data(lets_go ? -1 : 0);
    host.now += kUs;
    host.set("E", '1');
    EXPECT_EQ(host.get_after(160 * kNs - 1, "DB5"), 'x');
    EXPECT_EQ(host.get_after(1, "DB5"), lets_go ? '1' : 'x');  // DDRAM begins as spaces, 20H.
    EXPECT_EQ(host.get("DB4"), '0');
    host.now += kUs;
    host.set("E", '0');
    EXPECT_EQ(host.get_after(kUs, "DB5"), 'z');
    EXPECT_EQ(host.report().find("bus-contention") == std::string::npos, lets_go);
  }
}

TEST(Library, SoIsSisPin) {
  Host host("pt6314");
  host.open_frame({0xFE}, "SCK", true);
  uint8_t byte = 0;
  ASSERT_EQ(vfdsim_chip_spi(host.chip, &host.now, 2 * kUs, 1, nullptr, &byte, 1), 0) << vfdsim_error();
  EXPECT_EQ(byte, 0x20);
  EXPECT_EQ(host.get("so"), '0');
  EXPECT_THAT(host.report(), Not(HasSubstr("bus-contention")));
}

TEST(Library, ChipsOnManyThreadsKeepApart) {
  std::vector<std::jthread> threads;
  threads.reserve(8);
  for (int number = 0; number < 8; ++number) {
    threads.emplace_back([number] {
      for (int round = 0; round < 5; ++round) {
        Host other(round % 2 == 0 ? "PT6302-003" : "HT16514-002");
        Host host(number % 2 == 0 ? "uPD16311" : "pt6315");
        const std::string name = "pin" + std::to_string(number);
        vfdsim_chip_pin(host.chip, name.c_str());
        host.frame({0xC0, static_cast<uint8_t>(number)});
        EXPECT_THAT(host.report(), HasSubstr(R"("ram":[)" + std::to_string(number) + ",null"));
        EXPECT_THAT(vfdsim_error(), HasSubstr(name));
      }
    });
  }
}

}  // namespace
