// Any capture, written in each format, reads back the same.
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <cstdlib>
#include <functional>

#include "testbenches/tests/trace/archives.h"
#include "testbenches/tests/trace/reading.h"

namespace vfdsim::test {
namespace {

/// From 0 to `count` - 1, however small RapidCheck's current size is.
int pick(int count) { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, count)); }

struct Capture {
  int channels = 0;
  std::int64_t period_ns = 0;
  std::vector<unsigned> samples;  // a bit a channel

  std::int64_t rate() const { return 1'000'000'000 / period_ns; }
  unsigned bit(std::size_t sample, int channel) const { return (samples[sample] >> channel) & 1; }
  bool changes_at(std::size_t sample) const { return sample == 0 || samples[sample] != samples[sample - 1]; }
  std::int64_t nanoseconds(std::size_t sample) const { return static_cast<std::int64_t>(sample) * period_ns; }
  std::string seconds(std::size_t sample) const {
    return fmt::format("{}.{:09}", nanoseconds(sample) / 1'000'000'000, nanoseconds(sample) % 1'000'000'000);
  }

  /// What `text` makes of each channel, one after another.
  std::string each_channel(const std::function<std::string(int)>& text) const {
    std::string joined;
    for (int channel = 0; channel < channels; ++channel) joined += text(channel);
    return joined;
  }
  std::string levels(std::size_t sample, const std::string& before_each) const {
    return each_channel([&](int channel) { return before_each + std::to_string(bit(sample, channel)); });
  }
  std::string names(const std::string& before_each) const {
    return each_channel([&](int channel) { return before_each + "P" + std::to_string(channel); });
  }
  std::string rows(bool changes_only, const std::function<std::string(std::size_t)>& row) const {
    std::string joined;
    for (std::size_t sample = 0; sample < samples.size(); ++sample) {
      if (!changes_only || changes_at(sample)) joined += row(sample);
    }
    return joined;
  }
};

Capture any_capture() {
  const std::vector<std::int64_t> periods{2, 40, 125, 1000, 2'000'000};
  Capture capture{2 + pick(11), periods[pick(5)], {}};
  for (int runs = 1 + pick(40); runs > 0; --runs) {
    const auto length = 1 + static_cast<std::size_t>(pick(pick(2) == 0 ? 3 : 90));
    capture.samples.insert(capture.samples.end(), length, static_cast<unsigned>(pick(1 << capture.channels)));
  }
  return capture;
}

/// Gives a few bytes at a time, so that every token and sample comes to lie across two reads.
class TrickleSource final : public ByteSource {
 public:
  TrickleSource(std::string bytes, std::size_t most) : source_(memory_source(std::move(bytes))), most_(most) {}
  std::size_t read(std::span<char> bytes) override { return source_->read(bytes.first(std::min(most_, bytes.size()))); }

 private:
  std::unique_ptr<ByteSource> source_;
  std::size_t most_;
};

std::unique_ptr<TraceReader> open_somehow(const std::string& bytes) {
  return open_trace(std::make_unique<TrickleSource>(pick(3) == 0 ? gzipped(bytes) : bytes, 1 + pick(300)), "trace", {});
}

void check_seeded(const std::function<void()>& property) {
  setenv("RC_PARAMS", "seed=6302 max_success=60", 0);  // one that is already set explores further
  EXPECT_TRUE(rc::check([&] { property(); }));
}

void expect_round_trip(const std::function<std::unique_ptr<TraceReader>(const Capture&)>& write_and_open) {
  check_seeded([&] {
    const Capture capture = any_capture();
    const std::string expected = capture.rows(true, [&](std::size_t sample) {
      return fmt::format(" {}:{}", capture.nanoseconds(sample) * kNanosecond, capture.levels(sample, ""));
    });
    const Reading read = read_all(write_and_open(capture));
    RC_ASSERT(" " + read.levels == expected);
    RC_ASSERT(read.warnings.empty());
  });
}

void expect_file_round_trip(const std::function<std::string(const Capture&)>& write) {
  expect_round_trip([&](const Capture& capture) { return open_somehow(write(capture)); });
}

TEST(RoundTrip, VcdOfScalars) {
  expect_file_round_trip([](const Capture& capture) {
    const bool femtoseconds = pick(2) == 0;
    const std::string space = pick(2) == 0 ? " " : "\r\n";
    const auto code = [length = 1 + pick(3)](int channel) {
      return std::string(length, static_cast<char>('!' + channel));
    };
    return fmt::format("$timescale {} $end ", femtoseconds ? "1 fs" : "100ps") + capture.each_channel([&](int channel) {
      return fmt::format("$var wire 1 {} P{} $end\n", code(channel), channel);
    }) + "$enddefinitions $end\n" +
           capture.rows(true, [&](std::size_t sample) {
             return fmt::format("#{}{}", capture.nanoseconds(sample) * (femtoseconds ? 1'000'000 : 10), space) +
                    capture.each_channel([&](int channel) {
                      return std::to_string(capture.bit(sample, channel)) + code(channel) + space;
                    });
           });
  });
}

TEST(RoundTrip, VcdOfAShortenedVector) {
  expect_file_round_trip([](const Capture& capture) {
    return fmt::format("$timescale 1ns $end $var reg {} $ P $end $enddefinitions $end\n", capture.channels) +
           capture.rows(true, [&](std::size_t sample) {
             const std::string bits = capture.levels(sample, "");
             return fmt::format("#{}\nb{} $\n", capture.nanoseconds(sample),
                                bits.substr(std::min(bits.find('1'), bits.size() - 1)));
           });
  });
}

TEST(RoundTrip, TimedTables) {
  expect_file_round_trip([](const Capture& capture) {
    struct Dialect {
      std::string heading;
      std::string separator;
      std::function<std::string(std::size_t)> time;
    };
    const auto plain = [&](std::size_t sample) { return capture.seconds(sample); };
    const auto exponent = [&](std::size_t sample) { return fmt::format("{}e-09", capture.nanoseconds(sample)); };
    const std::vector<Dialect> dialects{
        {"Time [s]", ",", plain},
        {"Time [s]", ",",
         [&](std::size_t sample) { return "2031-04-05T10:20:3" + capture.seconds(sample) + "+00:00"; }},
        {"Time[s]", ", ", [&](std::size_t sample) { return capture.seconds(sample) + "000001"; }},
        {"; CSV, generated by DSView\n; Sample rate: 25 MHz\nTime(s)", ",", exponent},
        {"#Digilent WaveForms Logic Analyzer Acquisition\n#Sample rate: 4e+06Hz\n\nTime (s)", "\t", plain},
        {"time (us)", ";", [&](std::size_t sample) {
           return fmt::format("{},{:03}", capture.nanoseconds(sample) / 1000, capture.nanoseconds(sample) % 1000);
         }}};
    const Dialect& dialect = dialects[pick(static_cast<int>(dialects.size()))];
    const std::string line_end = pick(2) == 0 ? "\n" : "\r\n";
    return dialect.heading + capture.names(dialect.separator) + line_end +
           capture.rows(pick(4) != 0, [&](std::size_t sample) {
             return dialect.time(sample) + capture.levels(sample, dialect.separator) + line_end;
           });
  });
}

TEST(RoundTrip, SigrokCsv) {
  expect_file_round_trip([](const Capture& capture) {
    return fmt::format("; CSV generated by libsigrok 0.5.2\n; Channels (2/16): {}\n; Samplerate: {} Hz\nlogic",
                       capture.names(", ").substr(2), capture.rate()) +
           capture.each_channel([](int channel) { return channel == 0 ? "" : ",logic"; }) + "\n" +
           capture.rows(false, [&](std::size_t sample) { return capture.levels(sample, ",").substr(1) + "\n"; });
  });
}

void add_in_pieces(ZipMembers& members, const std::string& prefix, int first_number, const std::string& bytes,
                   std::size_t piece) {
  for (std::size_t at = 0; at < bytes.size(); at += piece) {
    members.emplace(members.begin(), prefix + std::to_string(first_number++), bytes.substr(at, piece));
  }
}

TEST(RoundTrip, SigrokSession) {
  expect_file_round_trip([](const Capture& capture) {
    const int unit = (capture.channels + 7) / 8 + pick(9);
    const int first_bit = pick(8 * unit - capture.channels + 1);
    ZipMembers members{{"metadata", fmt::format("[device 1]\ncapturefile=logic-1\nunitsize={}\nsamplerate={} Hz\n",
                                                unit, capture.rate()) +
                                        capture.each_channel([&](int channel) {
                                          return fmt::format("probe{}=P{}\n", first_bit + channel + 1, channel);
                                        })}};
    const std::string samples = capture.rows(false, [&](std::size_t sample) {
      std::string bytes(unit, static_cast<char>(sample / 5));  // the bits that no probe names are noise
      for (int channel = 0; channel < capture.channels; ++channel) {
        char& byte = bytes[(first_bit + channel) / 8];
        const int place = (first_bit + channel) % 8;
        byte = static_cast<char>((byte & ~(1 << place)) | capture.bit(sample, channel) << place);
      }
      return bytes;
    });
    add_in_pieces(members, "logic-1-", 1, samples, 100 + pick(3000));
    return zipped(members, pick(2) == 0);
  });
}

TEST(RoundTrip, DsviewSession) {
  expect_file_round_trip([](const Capture& capture) {
    ZipMembers members{
        {"header", fmt::format("[header]\ndevice mode = 0\ntotal samples = {}\nsamplerate = {} Hz\n",
                               capture.samples.size(), capture.rate()) +
                       capture.each_channel([](int channel) { return fmt::format("probe{0} = P{0}\n", channel); })}};
    for (int channel = 0; channel < capture.channels; ++channel) {
      std::string bits((capture.samples.size() + 7) / 8, '\0');
      for (std::size_t sample = 0; sample < capture.samples.size(); ++sample) {
        bits[sample / 8] = static_cast<char>(bits[sample / 8] | capture.bit(sample, channel) << sample % 8);
      }
      add_in_pieces(members, fmt::format("L-{}/", channel), 0, bits, 20 + pick(100));
    }
    return zipped(members);
  });
}

TEST(RoundTrip, SaleaeBinary) {
  expect_round_trip([](const Capture& capture) {
    const ScratchFolder folder;
    const auto seconds = [&](std::size_t sample) {
      return bytes_of(static_cast<double>(capture.nanoseconds(sample)) / 1e9);
    };
    const int version = pick(2);
    for (int channel = 0; channel < capture.channels; ++channel) {
      const std::string toggles = capture.rows(true, [&](std::size_t sample) {
        return sample > 0 && capture.bit(sample, channel) != capture.bit(sample - 1, channel) ? seconds(sample) : "";
      });
      const std::string level = bytes_of(capture.bit(0, channel));
      folder.write(fmt::format("digital_{}.bin", channel),
                   fmt::format("<SALEAE>{}{}{}{}{}{}{}", bytes_of(version), bytes_of(0),
                               version == 0 ? level : bytes_of(std::uint64_t{1}) + level + bytes_of(1e9), seconds(0),
                               seconds(capture.samples.size()), bytes_of(std::uint64_t{toggles.size() / 8}), toggles));
    }
    return open_trace(folder.path(), {});
  });
}

TEST(RoundTrip, SpiExports) {
  check_seeded([] {
    const bool is_table = pick(2) == 0;
    std::string file = is_table ? "name,type,start_time,duration,mosi,miso\n" : "Time [s],Packet ID,MOSI,MISO\n";
    std::string sent;
    int time = 0;
    for (int frame = 2 + pick(5); frame > 0; --frame) {
      if (is_table) file += fmt::format("A,enable,{}e-6,2e-9,,\n", time += 1 + pick(50));
      sent += '|';
      for (int bytes = 1 + pick(6); bytes > 0; --bytes) {
        const int byte = pick(256);
        time += 2 + pick(50);
        file += is_table ? fmt::format("A,result,{}e-6,1e-6,0x{:02X},\n", time, byte)
                         : fmt::format("{}e-6,{},0x{:02X},\n", time, frame, byte);
        sent += fmt::format("{:08b}", byte);
      }
      if (is_table) file += fmt::format("A,disable,{}e-6,2e-9,,\n", time += 2);
      sent += '|';
    }
    RC_ASSERT(bits_on_wire(read_all(open_somehow(file))) == sent);
  });
}

}  // namespace
}  // namespace vfdsim::test
