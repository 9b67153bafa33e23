#include "models/chips.h"

#include <fmt/format.h>

#include "models/common/derived_spec.h"
#include "models/futaba/spec.h"
#include "models/pt6302/spec.h"
#include "models/pt6312/spec.h"
#include "models/pt6314/spec.h"
#include "models/relatives.h"
#include "models/roms.h"
#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/check/common_rules.h"
#include "sim/chip/picture_watch.h"

namespace vfdsim {

namespace {

/// Letters and digits alone, in lower case. NEC prints uPD16312 as D16312, and OKI MSM9202 as M9202.
std::string plain_name(std::string_view name) {
  std::string plain = to_lower(name);
  std::erase_if(plain, [](unsigned char c) { return std::isalnum(c) == 0; });
  if (plain.starts_with("pd16")) return "u" + plain;
  if (plain.starts_with("d16")) return "up" + plain;
  return plain.starts_with("m92") ? "ms" + plain : plain;
}

/// If `name` is `part`, and perhaps a package's letters, the digits that follow: a ROM's number.
std::optional<std::string> rom_suffix(std::string_view name, std::string_view part) {
  const std::string plain = plain_name(name);
  const std::string stem = plain_name(part);
  if (!plain.starts_with(stem)) return {};
  const std::size_t digits = plain.find_last_not_of("0123456789") + 1;
  const std::size_t end = std::max(digits, stem.size());
  constexpr std::array<std::string_view, 11> kPackages{"", "b", "lq", "blq", "s", "gb", "gc", "gj", "gs", "q", "qg"};
  if (std::ranges::count(kPackages, plain.substr(stem.size(), end - stem.size())) == 0) return {};
  return plain.substr(end);
}

const ChipSpec& spec_of(const Twin& twin) {
  const ChipSpec& model = find_chip(twin.model);
  const auto apply = [&twin](ChipSpec& spec) {
    spec.part = {std::string(twin.name), std::string(twin.note)};
    if (twin.differences != nullptr) twin.differences(spec);
  };
  return derive_spec(model, [&](ChipSpec& spec) {
    apply(spec);
    if (twin.differences_at_low_supply != nullptr) {
      spec.at_low_supply = &derive_spec(spec, twin.differences_at_low_supply);
    } else if (model.at_low_supply != nullptr && twin.differences == nullptr) {
      spec.at_low_supply = &derive_spec(*model.at_low_supply, apply);
    }
  });
}

const ChipSpec& with_rom(const ChipSpec& chip, const std::string& rom, std::string_view name) {
  if (!is_built_in_rom(chip, rom)) {
    refuse("the ROM of the {} is not built in; give --chip {} with its table as --rom FILE, or with the nearest of: {}",
           printable(name), chip.part.name, fmt::join(built_in_rom_numbers(chip), ", "));
  }
  const auto apply = [&](ChipSpec& spec) {
    spec.default_rom = rom;
    spec.part.name += "-" + rom;
  };
  // A derived spec lasts as long as the program, and a host may open the same part again and again.
  static std::map<std::pair<const ChipSpec*, std::string>, const ChipSpec*> derived;
  const ChipSpec*& known = derived[{&chip, rom}];
  if (known != nullptr) return *known;
  known = &derive_spec(chip, [&](ChipSpec& spec) {
    apply(spec);
    if (chip.at_low_supply != nullptr) spec.at_low_supply = &derive_spec(*chip.at_low_supply, apply);
  });
  return *known;
}

}  // namespace

const std::vector<const ChipSpec*>& all_chips() {
  static const std::vector<const ChipSpec*> kChips{&pt6302::spec(),
                                                   &pt6312::spec(pt6312::kPt6312),
                                                   &pt6314::spec(),
                                                   &pt6312::spec(pt6312::kPt6315),
                                                   &pt6312::spec(pt6312::kPt6311),
                                                   &futaba::spec()};
  return kChips;
}

const std::vector<const ChipSpec*>& all_parts() {
  static const std::vector<const ChipSpec*> kParts = [] {
    std::vector<const ChipSpec*> parts = all_chips();
    for (const Twin& twin : twins()) parts.push_back(&spec_of(twin));
    return parts;
  }();
  return kParts;
}

std::string list_chips() {
  std::string names;
  for (const ChipSpec* chip : all_chips()) {
    names += (names.empty() ? "" : chip == all_chips().back() ? " or " : ", ") + std::string(chip->name);
  }
  return names;
}

const ChipSpec& find_chip(std::string_view name) {
  for (const ChipSpec* chip : all_chips()) {
    if (rom_suffix(name, chip->name) == "") return *chip;
  }
  for (const ChipSpec* part : all_parts()) {
    if (rom_suffix(name, part->part.name) == "") return *part;
  }
  for (const ChipSpec* part : all_parts()) {
    const auto rom = rom_suffix(name, part->part.name);
    if (rom && part->dot_rows > 0) return with_rom(*part, *rom, name);
  }
  for (const MissingRelative& relative : missing_relatives()) {
    if (!rom_suffix(name, relative.name)) continue;
    refuse(
        "the {0} has no model. The nearest is --chip {1}, and a verdict would use that chip's limits.\n  How the {0} "
        "differs: {2}",
        relative.name, relative.nearest_model, relative.difference);
  }
  std::vector<std::string_view> twin_names(twins().size());
  std::ranges::transform(twins(), twin_names.begin(), &Twin::name);
  refuse("there is no chip '{}'; choose one of: {}; or a twin: {}", name, list_chips(), fmt::join(twin_names, ", "));
}

std::vector<const Rule*> other_rules(const Interface& interface) {
  std::vector<const Rule*> rules = interface.rules;
  if (interface.bus.is_serial())
    rules.insert(rules.end(), {&kPartialByte, &kStartsInFrame, &kSpiMode, &kWrongChip, &kSelectPolarity, &kBusNotIdle,
                               &kSplitFrame, &kStuckData});
  rules.insert(rules.end(), {&kBitOrder, &kUnclosedFrame, &kUndrivenInput, &kUnwrittenRamShown, &kTextNotShown,
                             &kDarkDisplay, &kFlicker, &kOscillatorRange, &kLogicLevel, &kTraceGap});
  return rules;
}

}  // namespace vfdsim
