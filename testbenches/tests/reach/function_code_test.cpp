#include "sim/mcu/avr/flow/function_code.h"

#include <gtest/gtest.h>

namespace vfdsim::avr {
namespace {

// The encodings are from the AVR Instruction Set Manual.
constexpr std::uint16_t kNop = 0x0000;
constexpr std::uint16_t kLoadR24 = 0xE080;
constexpr std::uint16_t kReturn = 0x9508;
constexpr std::uint16_t kCallAhead = 0xD020;
constexpr std::uint16_t jump_back(int words) { return static_cast<std::uint16_t>(0xC000 | (-words & 0xFFF)); }
constexpr std::uint16_t branch_back(int words) { return static_cast<std::uint16_t>(0xF401 | (-words & 0x7F) << 3); }

std::vector<FunctionCode::Cycle> cycles_of(std::vector<std::uint16_t> flash) {
  const auto end = static_cast<std::uint32_t>(flash.size());
  const CpuTraits traits{64, 0x100, 0x8FF, 2, 2, true, true};
  flash.resize(traits.flash_words);
  return FunctionCode(flash, 0, end, traits).cycles();
}

TEST(FunctionCode, WatchesALoopAfterTheLoadsThatASwitchMaySkip) {
  const auto cycles = cycles_of({kNop, kLoadR24, kLoadR24, kCallAhead, kNop, jump_back(5)});
  ASSERT_EQ(cycles.size(), 1U);
  EXPECT_TRUE(cycles[0].is_endless);
  EXPECT_EQ(cycles[0].entries, std::set<std::uint32_t>{3});
}

TEST(FunctionCode, DoesNotWatchALoopWithinItsInnerLoop) {
  const auto cycles = cycles_of({kNop, kLoadR24, kLoadR24, kNop, branch_back(2), jump_back(5)});
  ASSERT_EQ(cycles.size(), 1U);
  EXPECT_EQ(cycles[0].entries, std::set<std::uint32_t>{2});
}

TEST(FunctionCode, ALoopWithAWayOutIsNotEndless) {
  const auto cycles = cycles_of({kNop, kNop, branch_back(2), kReturn});
  ASSERT_EQ(cycles.size(), 1U);
  EXPECT_FALSE(cycles[0].is_endless);
}

}  // namespace
}  // namespace vfdsim::avr
