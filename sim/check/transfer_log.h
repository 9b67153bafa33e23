#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sim/check/checker.h"
#include "sim/check/transfer.h"

namespace vfdsim {

/// Gathers the transfer under way. It is put into words only if an observer or a finding needs that.
class TransferLog {
 public:
  using Describe = std::function<std::string(const Transfer&)>;

  TransferLog(Checker& checker, Describe describe) : checker_(checker), describe_(std::move(describe)) {}

  void begin(Time now);
  void wrote(Time now, Byte byte) { add(transfer_.write, now, byte, byte); }
  /// `sent` is what the host's data pin carried meanwhile, which another chip would have taken as written.
  void read(Time now, Byte byte, Byte sent = kUnknownByte) { add(transfer_.read, now, byte, sent); }
  void captured(Byte answer) { transfer_.captured.push_back(answer); }
  void end();

  /// Names the latest transfer in the findings that were raised during it or after it.
  void name_in_findings(FindingLog& log) const;

  const Transfer& current() const { return transfer_; }
  std::uint64_t count() const { return count_; }
  /// Grows whenever the bus or a reset may have changed the chip.
  std::uint64_t progress() const { return progress_; }
  /// Those that did not begin with an undriven byte.
  std::uint64_t known_count() const { return known_count_; }
  /// The bytes that the host sent in the first transfers.
  const std::vector<std::vector<Byte>>& opening() const { return opening_; }
  /// When the first byte of each of those ended.
  const std::vector<Time>& opening_times() const { return opening_times_; }

 private:
  void add(std::vector<Byte>& bytes, Time now, Byte byte, Byte sent);
  std::string text() const;

  Checker& checker_;
  Describe describe_;
  Transfer transfer_;
  bool ended_ = true;
  std::uint64_t count_ = 0;
  std::uint64_t progress_ = 0;
  std::uint64_t known_count_ = 0;
  std::vector<std::vector<Byte>> opening_;
  std::vector<Time> opening_times_;
};

}  // namespace vfdsim
