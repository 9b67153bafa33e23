#pragma once

#include <string_view>

#include "models/glass/board.h"
#include "testbenches/bench/bench_setup.h"

namespace vfdsim {

/// The "@10ms..80ms" that may end an option's text. Throws InputError.
Span parse_span_after_at(std::string_view text, std::string_view option);

/// "KS4:K2@10ms..80ms", or one of `keys` by its name; either time, or both, may be left out. Throws InputError.
KeyPress parse_press(std::string_view text, const ChipSpec& chip, const std::vector<BoardKey>& keys = {});

/// Splits "8/PLAY@1s.." into the select of one display and the rest. The select is empty if none is named.
std::pair<std::string_view, std::string_view> split_select(std::string_view press, const std::vector<BoardKey>& keys);

/// "SW1@10ms..80ms", likewise.
SwitchClosure parse_switch(std::string_view text, const ChipSpec& chip);

}  // namespace vfdsim
