#include "tools/vfdsim/report/verdict.h"

#include <gtest/gtest.h>

namespace vfdsim {
namespace {

TEST(Verdict, PassesOnlyWithNothingOpen) {
  EXPECT_EQ(decide_verdict({}, false), Verdict::kPass);
  EXPECT_EQ(decide_verdict({}, true), Verdict::kPass);
  EXPECT_EQ(decide_verdict({.has_warning = true}, false), Verdict::kPass);
  EXPECT_EQ(decide_verdict({.has_doubt = true}, false), Verdict::kUndecided);
  EXPECT_EQ(decide_verdict({.has_undecided_interval = true}, false), Verdict::kUndecided);
}

TEST(Verdict, ACertainErrorOutweighsAnyDoubt) {
  EXPECT_EQ(decide_verdict({.has_certain_error = true}, false), Verdict::kFail);
  EXPECT_EQ(decide_verdict({.has_certain_error = true, .has_undecided_interval = true, .has_doubt = true}, false),
            Verdict::kFail);
}

TEST(Verdict, StrictFailsOnAllThatIsNoPlainPass) {
  for (const Evidence evidence :
       {Evidence{.has_warning = true}, Evidence{.has_undecided_interval = true}, Evidence{.has_doubt = true}})
    EXPECT_EQ(decide_verdict(evidence, true), Verdict::kFail);
}

}  // namespace
}  // namespace vfdsim
