#include "sim/base/units.h"

#include <gtest/gtest.h>

#include "sim/base/error.h"
#include "sim/base/text.h"

namespace vfdsim::test {
namespace {

TEST(Units, TimesAreParsedExactly) {
  EXPECT_EQ(parse_time("16us"), 16'000'000);
  EXPECT_EQ(parse_time(" 62.5 NS "), 62'500);
  EXPECT_EQ(parse_time("-1.5e-3s"), -1'500'000'000);
  EXPECT_EQ(parse_time("86400.000000000001s"), 86'400'000'000'000'001);
  EXPECT_EQ(parse_time("2.300104999999999s"), 2'300'105'000'000);
  EXPECT_EQ(parse_time("3µs"), 3'000'000);
  for (const char* bad : {"", "16", "us", "1.2.3us", "16 parsecs", "1e30s", "1,5ms"})
    EXPECT_THROW(parse_time(bad), InputError) << bad;
}

TEST(Units, Frequencies) {
  EXPECT_EQ(parse_frequency("2MHz"), 2'000'000);
  EXPECT_EQ(parse_frequency("560 khz"), 560'000);
  EXPECT_EQ(parse_frequency("500000"), 500'000);
  for (const char* bad : {"0", "-1MHz", "fast"}) EXPECT_THROW(parse_frequency(bad), InputError) << bad;
}

TEST(Units, AdviceIsRoundedUp) {
  EXPECT_EQ(format_time(10'625'000), "10.625 us");
  EXPECT_EQ(format_time_rounded_up(10'625'000), "10.7 us");
  EXPECT_EQ(format_time_rounded_up(10'600'000), "10.6 us");
  EXPECT_EQ(format_time_rounded_up(999'001), "1 us");
}

TEST(Text, ControlCharactersAndBadBytesAreMadeHarmless) {
  EXPECT_EQ(printable("a\x1b[2J\xff é\n"), "a\\x1b[2J\\xff é\\x0a");
}

}  // namespace
}  // namespace vfdsim::test
