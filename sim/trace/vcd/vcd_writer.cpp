#include "sim/trace/vcd/vcd_writer.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/base/dots.h"

namespace vfdsim {
namespace {

constexpr std::size_t kInstantsHeld = 16384;

}  // namespace

VcdWriter::VcdWriter(OutputFile& file, Time from, Time to)
    : file_(file), from_(from), to_(to), zero_(std::min<Time>(from, 0)), now_(from) {}

VcdWriter::Signal VcdWriter::declare(const std::string& scope, const std::string& name, int width) {
  // Letters only: a code of # or $ trips line-based readers.
  std::string code;
  for (std::size_t number = variables_.size(); code.empty() || number > 0; number /= 26) {
    code += static_cast<char>('a' + number % 26);
  }
  variables_.push_back({scope, name, width, code, std::string(width, 'x'), ""});
  changed_.push_back(variables_.size() - 1);
  return changed_.back();
}

void VcdWriter::set(Time time, Signal signal, const Levels& levels) {
  const int width = variables_[signal].width;
  std::string bits(width, '0');
  for (int bit = 0; bit < width; ++bit) bits[width - 1 - bit] = to_char(level_of(levels, bit));
  set_bits(time, signal, bits);
}

void VcdWriter::set_bits(Time time, Signal signal, const std::string& bits) {
  if (time > to_) return;
  advance(time);
  Variable& variable = variables_[signal];
  if (began_ && variable.value == variable.written) changed_.push_back(signal);
  variable.value = bits;
}

void VcdWriter::set_since(Time time, Signal signal, const std::string& bits) {
  if (time >= now_ || !began_) {
    set_bits(time, signal, bits);
    return;
  }
  Variable& variable = variables_[signal];
  variable.value = bits;
  if (variable.value == variable.written) return;
  auto instant = std::ranges::lower_bound(held_, time, {}, &Instant::time);
  if (instant != held_.begin() && (instant == held_.end() || instant->time != time))
    instant = held_.insert(instant, {time, ""});
  append_change(variable, instant->changes);
}

std::string VcdWriter::bits_of_text(std::u32string_view text) {
  std::string bits;
  for (const char32_t character : text)
    bits += fmt::format("{:08b}", static_cast<unsigned>(character >= U' ' && character <= U'~' ? character : U'?'));
  return bits.empty() ? "z" : bits;
}

void VcdWriter::append_change(Variable& variable, std::string& changes) {
  variable.written = variable.value;
  changes += variable.width > 1 ? 'b' + variable.value + ' ' : variable.value;
  changes += variable.code + '\n';
}

void VcdWriter::write_held(std::size_t leaving) {
  for (; held_.size() > leaving; held_.pop_front()) {
    last_written_ = held_.front().time;
    const std::string text = fmt::format("#{}\n{}", file_time(last_written_), held_.front().changes);
    file_.write(text);
    bytes_written_ += text.size();
  }
}

void VcdWriter::advance(Time time) {
  if (time <= now_) return;
  write_changes(now_);
  now_ = time;
}

void VcdWriter::write_header() {
  std::string text = "$version vfdsim $end\n$timescale 1ps $end\n";
  if (zero_ != 0) text += fmt::format("$timezero {} $end\n", zero_);
  text += fmt::format("$scope module {} $end\n", kTopScope);
  std::string scope;
  for (const Variable& variable : variables_) {
    if (variable.scope != scope) {
      if (!scope.empty()) text += "$upscope $end\n";
      scope = variable.scope;
      if (!scope.empty()) text += fmt::format("$scope module {} $end\n", scope);
    }
    const std::string range = variable.width > 1 ? fmt::format(" [{}:0]", variable.width - 1) : "";
    text += fmt::format("$var wire {} {} {}{} $end\n", variable.width, variable.code, variable.name, range);
  }
  if (!scope.empty()) text += "$upscope $end\n";
  file_.write(text + "$upscope $end\n$enddefinitions $end\n");
}

void VcdWriter::write_changes(Time time) {
  std::string text;
  for (const Signal signal : changed_) {
    if (Variable& variable = variables_[signal]; variable.value != variable.written) append_change(variable, text);
  }
  changed_.clear();
  if (text.empty()) return;
  if (!began_) {
    write_header();
    text = "$dumpvars\n" + text + "$end\n";
    began_ = true;
  }
  held_.push_back({time, std::move(text)});
  write_held(kInstantsHeld);
}

void VcdWriter::finish(Time end) {
  write_changes(now_);
  write_held(0);
  end = std::min(end, to_);
  if (end > last_written_) file_.write(fmt::format("#{}\n", file_time(end)));
}

}  // namespace vfdsim
