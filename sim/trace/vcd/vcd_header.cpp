#include "sim/trace/vcd/vcd_header.h"

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/trace/io/encoding.h"
#include "sim/trace/queued_reader.h"

namespace vfdsim {
namespace {

class VcdHeaderParser {
 public:
  explicit VcdHeaderParser(VcdTokens& tokens) : tokens_(tokens) {}

  VcdHeader parse() {
    bool in_declarations = false;
    while (true) {
      const std::string keyword = to_lower(word());
      if (keyword == "$enddefinitions") return std::move(header_);
      if (keyword.starts_with('$')) {
        in_declarations = true;
        declaration(keyword);
      } else if (in_declarations) {
        refuse("{}: '{}' stands where a declaration or $enddefinitions should", tokens_.location(), excerpt(keyword));
      }
    }
  }

 private:
  void declaration(const std::string& keyword) {
    if (keyword == "$var") {
      variable();
    } else if (keyword == "$scope") {
      enter_scope(text_up_to_end());
    } else if (keyword == "$upscope") {
      text_up_to_end();
      if (outer_scope_lengths_.empty()) return;
      scope_.resize(outer_scope_lengths_.back());
      outer_scope_lengths_.pop_back();
    } else if (keyword == "$timescale") {
      timescale(text_up_to_end());
    } else if (keyword == "$version") {
      header_.version = text_up_to_end();
    } else if (keyword == "$comment") {
      comment(text_up_to_end());
    } else if (keyword != "$end") {
      text_up_to_end();
    }
  }

  std::string_view word() {
    const std::string_view token = tokens_.next();
    if (token.empty()) refuse("{}: the file ends before $enddefinitions, so it holds no changes", tokens_.location());
    return token;
  }

  std::string text_up_to_end() {
    std::string text;
    for (std::string_view token = word(); !equal_ignoring_case(token, "$end"); token = word()) {
      if (text.size() > limits::kTokenOrRowBytes) refuse("{}: a declaration has no $end", tokens_.location());
      text.append(text.empty() ? "" : " ").append(token);
    }
    return text;
  }

  void enter_scope(std::string_view kind_and_name) {
    if (outer_scope_lengths_.size() == limits::kScopeDepth) {
      refuse("{}: scopes are nested more than {} deep", tokens_.location(), limits::kScopeDepth);
    }
    outer_scope_lengths_.push_back(scope_.size());
    const std::size_t space = kind_and_name.find(' ');
    if (space == std::string_view::npos) return;
    scope_.append(scope_.empty() ? "" : ".").append(as_utf8(kind_and_name.substr(space + 1)));
    count_name_bytes(scope_.size());
  }

  void timescale(std::string_view text) {
    const std::size_t number_end = std::min(text.find_first_not_of("0123456789."), text.size());
    const auto unit = parse_time_unit(as_utf8(trim(text.substr(number_end))));
    header_.tick = unit ? scale_decimal(text.substr(0, number_end), *unit) : std::nullopt;
    if (!header_.tick || *header_.tick < 1 || *header_.tick > 1000 * kFemtosecondsPerSecond) {
      refuse("{}: '{}' is not a timescale such as 1 ns", tokens_.location(), excerpt(text));
    }
  }

  void comment(std::string_view text) {
    const std::size_t at = text.find(" at ");
    if (text.starts_with("Acquisition with") && at != std::string_view::npos) {
      header_.sample_rate = parse_sample_rate(text.substr(at + 4));
    }
  }

  void variable() {
    const std::string type = to_lower(word());
    const std::string width_text(word());
    const std::string code(word());
    const std::string label = text_up_to_end();
    const int width = parse_as<int>(width_text).value_or(-1);
    if (width < 0 || width > limits::kVectorBits) {
      refuse("{}: '{}' is not a width from 0 to {}", tokens_.location(), excerpt(width_text), limits::kVectorBits);
    }
    if (label.empty() || code == "$end" || label.find(" $var ") != std::string::npos) {
      refuse("{}: a variable must read $var TYPE WIDTH CODE NAME $end", tokens_.location());
    }
    if (++variables_ > limits::kChannels) {
      refuse("{}: more than {} variables are declared; dump only the display's bus", tokens_.location(),
             limits::kChannels);
    }
    count_name_bytes(scope_.size() + label.size() + code.size());
    const std::uint32_t number = header_.codes.add(code);
    first_channel_of_code_.resize(header_.codes.size());
    if (width == 0 || type.find("real") != std::string::npos || type == "string" || type == "event") return;

    // Verilog's escaped identifiers begin with a backslash that is no part of the name.
    Channel channel = make_channel(std::string_view(label).substr(label.size() > 1 && label[0] == '\\' ? 1 : 0), width);
    channel.scope = scope_;
    std::optional<std::size_t>& first = first_channel_of_code_[number];
    if (!first) {
      first = header_.channels.size();
    } else if (header_.channels[*first].width() == width) {
      channel.same_as = first;
    }
    header_.channels.push_back(std::move(channel));
    header_.code_of_channel.push_back(number);
  }

  void count_name_bytes(std::size_t bytes) {
    name_bytes_ += bytes;
    if (name_bytes_ > limits::kChannelNameBytes) {
      refuse("{}: the names take more than {} MiB; dump only the display's bus", tokens_.location(),
             limits::kChannelNameBytes / limits::kMebibyte);
    }
  }

  VcdTokens& tokens_;
  VcdHeader header_;
  std::string scope_;
  std::vector<std::size_t> outer_scope_lengths_;
  std::vector<std::optional<std::size_t>> first_channel_of_code_;
  std::size_t variables_ = 0;
  std::size_t name_bytes_ = 0;
};

}  // namespace

std::uint32_t VcdCodes::add(std::string_view code) {
  const std::uint32_t number = all_.emplace(code, static_cast<std::uint32_t>(all_.size())).first->second;
  if (code.size() == 1) single_letters_[static_cast<unsigned char>(code.front())] = number;
  return number;
}

bool VcdCodes::begins_another(std::string_view code) const {
  return std::ranges::any_of(all_,
                             [&](const auto& entry) { return entry.first != code && entry.first.starts_with(code); });
}

VcdHeader read_vcd_header(VcdTokens& tokens) { return VcdHeaderParser(tokens).parse(); }

}  // namespace vfdsim
