#pragma once

#include <gmock/gmock.h>

#include <optional>
#include <set>

#include "testbenches/bench/bench.h"
#include "testbenches/bench/trace_host.h"

namespace vfdsim::test {

inline constexpr Time kNs = kNanosecond;
inline constexpr Time kUs = kMicrosecond;
inline constexpr Time kMs = kMillisecond;
using Rules = std::set<std::string>;
using Bytes = std::vector<Byte>;

/// SystemC elaborates once a context, so each rig gets a new one.
struct FreshKernel {
  FreshKernel() { sc_core::sc_curr_simcontext = &context; }
  ~FreshKernel() { sc_core::sc_curr_simcontext = previous; }

  sc_core::sc_simcontext* previous = sc_core::sc_curr_simcontext;
  sc_core::sc_simcontext context;
};

/// A stimulus wired to the pins of the chip that it names. Only one may exist at a time.
class Rig : private Observer {
 public:
  explicit Rig(const std::string& stimulus, BenchSetup setup = {});

  Bench& bench() { return *bench_; }
  TraceHost& host() { return *host_; }
  Rig& run();
  void run_to(Time time);

  template <typename T>
  T state(std::string_view name) const {
    const State fields = bench_->probe().state();
    const auto field = std::ranges::find(fields, name, &StateField::name);
    if (field == fields.end()) throw std::logic_error("no such state");
    return std::get<T>(field->value);
  }
  Bytes ram(std::string_view name, int first, int count) const;
  std::string text(int line = 0) const { return bench_->chip().text().at(line); }
  Rules rules(Severity least = Severity::kWarning) const;
  Timing timing(std::string_view rule) const;
  const Bytes& bytes_read() const { return bytes_read_; }

 private:
  void on_transfer(const Transfer& transfer, const std::string& text) override;

  FreshKernel kernel_;
  std::optional<TraceHost> host_;
  std::optional<Bench> bench_;
  Bytes bytes_read_;
};

}  // namespace vfdsim::test
