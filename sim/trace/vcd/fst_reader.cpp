// FST, as the VCD that GTKWave's fst2vcd makes of it.

#include "sim/base/error.h"
#include "sim/os/subprocess.h"
#include "sim/trace/format_readers.h"

namespace vfdsim {
namespace {

class Fst2VcdSource final : public ByteSource {
 public:
  explicit Fst2VcdSource(Input& input) : name_(input.name()) {
    if (!can_start_programs())
      refuse("{}: FST is read through GTKWave's fst2vcd, and {}; convert it to VCD first", name_, kWithoutPrograms);
    if (!is_installed("fst2vcd"))
      refuse("{}: FST is read through fst2vcd, which is not installed; install GTKWave, or dump a VCD", name_);
    const Descriptor fst = seekable_file(input, name_);
    Ends pipe = make_pipe(false);
    // The file goes by descriptor, so its name can never be taken for an option.
    converter_ = std::make_unique<Subprocess>(
        Launch{.arguments = {"fst2vcd", "/dev/fd/0"}, .input = fst.get(), .output = pipe.theirs.get()});
    output_ = descriptor_source(std::move(pipe.ours), name_);
  }

  std::size_t read(std::span<char> bytes) override {
    const std::size_t count = output_->read(bytes);
    if (count == 0 && converter_->wait() != 0) {
      refuse("{}: fst2vcd could not convert it; the FST is damaged or its writer did not finish", name_);
    }
    return count;
  }

 private:
  std::string name_;
  std::unique_ptr<ByteSource> output_;
  std::unique_ptr<Subprocess> converter_;
};

}  // namespace

std::unique_ptr<TraceReader> open_fst(std::unique_ptr<Input> input, const OpenOptions& options) {
  return open_vcd(std::make_unique<Input>(std::make_unique<Fst2VcdSource>(*input), input->name()), options, "FST");
}

}  // namespace vfdsim
