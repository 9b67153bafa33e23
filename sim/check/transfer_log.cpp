#include "sim/check/transfer_log.h"

namespace vfdsim {
namespace {

constexpr std::size_t kLongestTransfer = 65536;
constexpr std::size_t kOpeningTransfers = 256;
constexpr std::size_t kOpeningBytes = 128;

}  // namespace

void TransferLog::begin(Time now) {
  name_in_findings(checker_.log());
  transfer_.time = now;
  transfer_.write.clear();
  transfer_.read.clear();
  transfer_.captured.clear();
  transfer_.continued = false;
  ended_ = false;
}

void TransferLog::add(std::vector<Byte>& bytes, Time now, Byte byte, Byte sent) {
  if (bytes.size() == kLongestTransfer) {
    end();
    begin(now);
    transfer_.continued = true;
  }
  if (count_ < kOpeningTransfers && !transfer_.continued) {
    opening_.resize(count_ + 1);
    opening_times_.resize(count_ + 1, now);
    if (opening_.back().size() < kOpeningBytes) opening_.back().push_back(sent);
  }
  bytes.push_back(byte);
  ++progress_;
  for (Observer* observer : checker_.observers()) observer->on_byte(now, byte);
}

void TransferLog::end() {
  ++progress_;
  if (std::exchange(ended_, true) || transfer_.empty()) return;
  ++count_;
  if (transfer_.write.empty() || transfer_.write.front() != kUnknownByte) ++known_count_;
  if (checker_.observers().empty()) return;
  const std::string words = text();
  for (Observer* observer : checker_.observers()) observer->on_transfer(transfer_, words);
}

void TransferLog::name_in_findings(FindingLog& log) const {
  if (log.awaits_command()) log.name_command(transfer_.empty() ? "" : text());
}

std::string TransferLog::text() const {
  if (!transfer_.continued) return describe_(transfer_);
  return "(the frame goes on) " + format_bytes(transfer_.write.empty() ? transfer_.read : transfer_.write);
}

}  // namespace vfdsim
