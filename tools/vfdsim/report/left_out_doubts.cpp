#include "tools/vfdsim/report/left_out_doubts.h"

#include <fmt/format.h>

#include <algorithm>
#include <regex>

#include "sim/mcu/firmware_rules.h"

namespace vfdsim {
namespace {

class LeftOutJudge {
 public:
  LeftOutJudge(Report& report, const FinishedRun& run)
      : report_(report),
        traffic_(run.traffic),
        program_(*traffic_.program),
        feed_(*traffic_.firmware),
        left_out_(feed_.left_out()),
        code_(feed_.display_code()),
        coverage_(code_.coverage()) {
    coverage_.add(traffic_.trials.coverage);
  }

  FirmwareReport::DroppedLine judge(const LeftOut::Code& dropped) {
    using Effect = FirmwareReport::DroppedLine::Effect;
    Effect effect = Effect::kCallsDisplay;
    if (may_drive_display(dropped)) {
      doubt(dropped.place, "code that can drive the display was left out here, since " + left_out_.list_missing());
    } else if (is_given_the_bus(dropped)) {
      doubt(dropped.place,
            "code that is given the display's pins was left out here, since " + left_out_.list_missing());
    } else {
      effect = dropped.gives_value ? Effect::kGivesValue : Effect::kNoneSeen;
    }
    return {effect, program_.shown(dropped.place)};
  }

  void add_general_doubts() {
    static const std::regex kDriverName("pt63\\d\\d|ht165\\d\\d|vfd|futaba|8.?md.?06", std::regex::icase);
    for (const std::string& name : left_out_.missing) {
      if (report_.open_doubt() == nullptr && !left_out_.dropped.empty() &&
          std::regex_search(name.substr(0, 200), kDriverName))
        doubt({}, name + " is missing, and by its name it is a driver of the display");
    }
    for (const LeftOut::Dependent& macro : left_out_.switches) {
      if (std::ranges::none_of(macro.code, [this](const LineRange& range) { return code_.lies_in(range); })) continue;
      doubt(macro.place,
            fmt::format("{} changes the display's code and no file defines it, but {}", macro.name,
                        left_out_.list_missing()),
            true);
      report_.doubts.back().remedy = fmt::format("add the header, or give --define {}", macro.name);
    }
    for (const LeftOut::Dependent& setting : left_out_.settings)
      doubt(setting.place,
            fmt::format("the value of {} is not known here, and it sets up a clock or an SPI", setting.name), true);
    std::set<std::string> doubted_waits;
    for (const LeftOut::Dependent& wait : left_out_.waits) {
      if (code_.lies_in(wait.code.front()) && doubted_waits.insert(wait.name).second)
        doubt(wait.place,
              fmt::format("the code left out here sets {}, which decides a wait in the display's code", wait.name),
              true);
    }
    for (const LeftOut::Dependent& branch : branches()) {
      // A branch counts unless the code before it is known never to have run.
      if (code_.has_run(branch.lead_in) == false) continue;
      if (std::ranges::any_of(branch.code, [this](const LineRange& range) { return draws_but_never_ran(range); }))
        doubt(branch.place,
              fmt::format("missing code would decide {}, and no run reached the drawing that depends on it",
                          branch.name));
    }
    if (const auto& dissent = traffic_.trials.dissent) doubt(dissent->place, dissent->cause, true);
    if (!feed_.made_up().empty() && !traffic_.trials.tried_made_up_values)
      doubt(program_.line_of(feed_.made_up().front().site), "a value was made up here, and no other value was tried");
  }

 private:
  void doubt(const std::optional<SourceLine>& place, std::string cause, bool may_cause_errors = false) {
    report_.doubts.push_back({kLeftOut.name, std::move(cause),
                              place ? std::optional(program_.shown(*place)) : std::nullopt,
                              "give the missing library's folder with --lib", may_cause_errors});
  }

  bool may_drive_display(const LeftOut::Code& dropped) const {
    const auto may_be_of_the_bus = [this](const std::pair<SourceLine, std::string>& write) {
      const std::optional<int> pin = write.second.empty() ? std::nullopt : program_.mcu->pinout().find(write.second);
      // A write that has run without moving the bus is some other device's.
      return pin ? feed_.is_wired(*pin) : code_.has_run({write.first.file, write.first.line, write.first.line}) != true;
    };
    return std::ranges::any_of(dropped.may_run, [this](const LineRange& range) { return code_.lies_in(range); }) ||
           std::ranges::any_of(dropped.writes, may_be_of_the_bus);
  }

  bool is_given_the_bus(const LeftOut::Code& dropped) const {
    constexpr std::size_t kPinsOfABus = 3;
    std::set<int> pins;
    for (const std::string& argument : dropped.arguments) {
      if (const std::optional<int> pin = program_.mcu->pinout().find(argument); pin && feed_.is_wired(*pin))
        pins.insert(*pin);
    }
    const DisplayNets& nets = feed_.nets(0);
    return pins.size() >= kPinsOfABus ||
           (pins.contains(nets.mcu_pin(PinRole::kClock)) && pins.contains(nets.mcu_pin(PinRole::kData)));
  }

  /// Python tells only the line at which it asked for a value, so its branches come from the statement there.
  std::vector<LeftOut::Dependent> branches() const {
    std::vector<LeftOut::Dependent> all = left_out_.branches;
    for (const LeftOut::Code& dropped : left_out_.dropped) {
      const SourceText& file = program_.source->file(dropped.place.file);
      for (const std::size_t number : file.is_python() && dropped.gives_value ? file.statements_on(dropped.place.line)
                                                                              : std::vector<std::size_t>{}) {
        const SourceStatement& statement = file.statement(number);
        if (statement.kind != SourceStatement::Kind::kSimple)
          all.push_back({dropped.place,
                         "this condition",
                         {{dropped.place.file, dropped.place.line, file.line_at(statement.end - 1)}}});
      }
    }
    return all;
  }

  bool draws_but_never_ran(const LineRange& range) const {
    const auto is_in_range = [&](const Coverage::Place& place) { return range.holds({place.first, place.second}); };
    return std::ranges::any_of(coverage_.never_ran, is_in_range) && std::ranges::none_of(coverage_.ran, is_in_range);
  }

  Report& report_;
  const Traffic& traffic_;
  const BuiltProgram& program_;
  const FirmwareFeed& feed_;
  const LeftOut& left_out_;
  DisplayCode code_;
  Coverage coverage_;
};

}  // namespace

void add_left_out(Report& report, FirmwareReport& firmware, const FinishedRun& run) {
  const LeftOut& left_out = run.traffic.firmware->left_out();
  firmware.missing = left_out.missing;
  if (left_out.missing.empty()) return;
  LeftOutJudge judge(report, run);
  for (const LeftOut::Code& dropped : left_out.dropped) firmware.dropped.push_back(judge.judge(dropped));
  std::ranges::stable_sort(firmware.dropped, {}, [](const FirmwareReport::DroppedLine& line) {
    return std::tie(line.effect, line.source.file, line.source.line);
  });
  judge.add_general_doubts();
}

}  // namespace vfdsim
