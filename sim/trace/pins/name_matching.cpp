#include "sim/trace/pins/name_matching.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "sim/base/text.h"
#include "sim/trace/pins/channel_label.h"
#include "sim/trace/pins/pin_map.h"

namespace vfdsim {
namespace {

struct NameCandidate {
  Tap tap;
  Fit fit;
  std::string prefix;
  bool safe;  // false for a loose fit to a pin that can silence the whole chip
};

class NameMatcher {
 public:
  NameMatcher(const ChannelIndex& index, Wiring& wiring)
      : index_(index), wiring_(wiring), specs_(wiring.bus->pins), candidates_(specs_.size()) {}

  void match() {
    collect_candidates();
    keep_to_one_prefix();
    keep_to_one_scope();
    assign(true);
    drop_unrelated_optional_pins();
    assign(false);
  }

 private:
  const std::string& scope_of(Tap tap) const { return index_.channels()[tap.channel].scope; }
  bool is_sought(std::size_t pin) const { return specs_[pin].required && wiring_.is_open(pin); }

  void collect_candidates() {
    constexpr int kWidestBus = 16;
    const bool has_data_bus = wiring_.bus->find(PinRole::kParallelData) >= 0;
    for (std::size_t number = 0; number < index_.channels().size(); ++number) {
      const Channel& channel = index_.channels()[number];
      const bool is_vector = channel.width() > 1;
      if (!is_vector && !(channel.has_range && channel.left != 0)) offer(channel.name, {number, 0}, false);
      if (!has_data_bus || channel.width() > kWidestBus || (!is_vector && !channel.has_range)) continue;
      for (int bit = 0; bit < channel.width(); ++bit) {
        offer(channel.name + std::to_string(declared_index(channel, bit)), {number, bit}, true);
      }
    }
  }

  void offer(const std::string& name, Tap tap, bool is_vector_bit) {
    const ChannelLabel label(name);
    for (std::size_t pin = 0; pin < specs_.size(); ++pin) {
      const PinSpec& spec = specs_[pin];
      if (!wiring_.is_open(pin) || (is_vector_bit && spec.role != PinRole::kParallelData)) continue;
      const auto fit = label.fit(spec);
      if (!fit || (!is_vector_bit && names_a_probe(name)) || wiring_.uses(index_, tap)) continue;
      const bool silences_chip = spec.role == PinRole::kReset || spec.role == PinRole::kSupply;
      candidates_[pin].push_back({tap, fit->fit, fit->prefix, !silences_chip || label.is_listed_for(spec)});
    }
  }

  // vfd_stb and vfd_din make vfd_clk the clock, even beside a plain clk; sd_cs and vfd_clk belong to two devices.
  void keep_to_one_prefix() {
    std::optional<std::set<std::string>> shared;
    for (std::size_t pin = 0; pin < specs_.size(); ++pin) {
      std::set<std::string> prefixes;
      for (const NameCandidate& candidate : candidates_[pin]) prefixes.insert(candidate.prefix);
      if (const auto& stated = wiring_.pins[pin].tap; stated && specs_[pin].required) {
        if (const auto fit = ChannelLabel(index_.channels()[stated->channel].name).fit(specs_[pin]))
          prefixes = {fit->prefix};
      }
      if (!specs_[pin].required || prefixes.empty() || prefixes.contains("")) continue;
      if (shared) std::erase_if(prefixes, [&](const std::string& prefix) { return !shared->contains(prefix); });
      shared = std::move(prefixes);
    }
    for (std::size_t pin = 0; pin < specs_.size(); ++pin) {
      const auto in_family = [&](const NameCandidate& candidate) {
        return shared && shared->contains(candidate.prefix);
      };
      const bool family_has_pin = std::ranges::any_of(candidates_[pin], in_family);
      std::erase_if(candidates_[pin], [&](const NameCandidate& candidate) {
        return !in_family(candidate) && (family_has_pin || !candidate.prefix.empty());
      });
      if (shared && shared->size() > 1 && family_has_pin) {  // two devices fit, so no spelling of a name may choose one
        for (NameCandidate& candidate : candidates_[pin]) candidate.fit = Fit::kPrefixedAlias;
      }
    }
  }

  // A name such as clk recurs all over a design. The scopes that hold the whole bus say which one is meant.
  void keep_to_one_scope() {
    std::map<std::string_view, std::set<std::size_t>> pins_in_scope;
    std::size_t present = 0;
    for (std::size_t pin = 0; pin < specs_.size(); ++pin) {
      if (!specs_[pin].required || (!wiring_.pins[pin].tap && candidates_[pin].empty())) continue;
      ++present;
      if (wiring_.pins[pin].tap) pins_in_scope[scope_of(*wiring_.pins[pin].tap)].insert(pin);
      for (const NameCandidate& candidate : candidates_[pin]) pins_in_scope[scope_of(candidate.tap)].insert(pin);
    }
    std::erase_if(pins_in_scope, [&](const auto& entry) { return entry.second.size() < present; });
    for (std::size_t pin = 0; pin < specs_.size() && !pins_in_scope.empty(); ++pin) {
      if (!is_sought(pin)) continue;
      std::erase_if(candidates_[pin], [&](const NameCandidate& c) { return !pins_in_scope.contains(scope_of(c.tap)); });
    }
  }

  // An optional pin is taken only from a scope that also holds a required one.
  void drop_unrelated_optional_pins() {
    std::set<std::string_view> scopes;
    for (std::size_t pin = 0; pin < specs_.size(); ++pin) {
      const std::optional<Tap>& tap = wiring_.pins[pin].tap;
      if (!tap || !specs_[pin].required) continue;
      scopes.insert(scope_of(*tap));
      // Where the pin's signal has several names that fit, each of their scopes is the chip's side of a port.
      for (const NameCandidate& candidate : candidates_[pin]) {
        if (index_.canonical(candidate.tap) == index_.canonical(*tap) && specs_[pin].role != PinRole::kClock) {
          scopes.insert(scope_of(candidate.tap));
        }
      }
    }
    for (std::size_t pin = 0; pin < specs_.size(); ++pin) {
      if (specs_[pin].required) continue;
      const auto is_unrelated = [&](const NameCandidate& c) { return !c.safe || !scopes.contains(scope_of(c.tap)); };
      std::erase_if(candidates_[pin], [&](const NameCandidate& c) { return wiring_.uses(index_, c.tap); });
      if (!candidates_[pin].empty() && std::ranges::all_of(candidates_[pin], is_unrelated)) {
        const std::string channel = printable(index_.name_of(candidates_[pin].front().tap));
        wiring_.hints.push_back(fmt::format("{} was not taken for {}; if it is that pin, add {}", channel,
                                            specs_[pin].name, map_option({{std::string(specs_[pin].name), channel}})));
      }
      std::erase_if(candidates_[pin], is_unrelated);
    }
  }

  void assign(bool required) {
    for (int rank = 0; rank <= static_cast<int>(Fit::kPrefixedAlias); ++rank) {
      for (std::size_t pin = 0; pin < specs_.size(); ++pin) {
        if (specs_[pin].required == required && wiring_.is_open(pin) && wiring_.pins[pin].equal_fits.empty()) {
          assign_at(pin, static_cast<Fit>(rank));
        }
      }
    }
  }

  void assign_at(std::size_t pin, Fit fit) {
    std::vector<Tap> fitting;
    std::set<std::pair<std::size_t, int>> signals;
    for (const NameCandidate& candidate : candidates_[pin]) {
      // CS and nSS are equally good aliases, so an active-low mark does not lower the rank.
      const Fit rank = candidate.fit == Fit::kDecoratedAlias ? Fit::kAlias : candidate.fit;
      if (rank != fit || wiring_.uses(index_, candidate.tap) || is_own_name_of_another(pin, candidate)) continue;
      if (signals.emplace(index_.canonical(candidate.tap).channel, candidate.tap.bit).second)
        fitting.push_back(candidate.tap);
    }
    if (fitting.size() > 1) {
      wiring_.pins[pin].equal_fits = std::move(fitting);
    } else if (fitting.size() == 1) {
      wiring_.pins[pin].tap = fitting.front();
      wiring_.has_loose_fit |= specs_[pin].required && fit > Fit::kDecorated;
    }
  }

  // An optional pin yields its name to a required one: a lone CS is the PT6314's STB, and not its /CS.
  bool is_own_name_of_another(std::size_t pin, const NameCandidate& candidate) const {
    const std::string& name = index_.channels()[candidate.tap.channel].name;
    return std::ranges::any_of(specs_, [&](const PinSpec& spec) {
      return &spec != &specs_[pin] && spec.required >= specs_[pin].required && equal_ignoring_case(spec.name, name);
    });
  }

  const ChannelIndex& index_;
  Wiring& wiring_;
  const std::vector<PinSpec>& specs_;
  std::vector<std::vector<NameCandidate>> candidates_;  // by pin
};

}  // namespace

void match_by_name(const ChannelIndex& index, Wiring& wiring) { NameMatcher(index, wiring).match(); }

}  // namespace vfdsim
