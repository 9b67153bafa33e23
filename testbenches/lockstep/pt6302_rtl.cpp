#include <Vpt6302.h>
#include <Vpt6302___024root.h>

#include <algorithm>

#include "models/pt6302/spec.h"
#include "testbenches/lockstep/rtl_chip.h"
#include "testbenches/lockstep/verilated_top.h"

namespace vfdsim::lockstep {
namespace {

class Pt6302Rtl final : public RtlChip {
 public:
  explicit Pt6302Rtl(const RtlSetup& setup) {
    std::ranges::copy(setup.glyphs, &top_->rootp->pt6302__DOT__u_rom__DOT__glyphs[0]);
    top_->osc_i = 0;
  }

  void apply(const RtlInputs& inputs) override {
    top_->rst_ni = inputs.running;
    top_->cs_ni = inputs.is_high(pt6302::kCsb);
    top_->clk_i = inputs.is_high(pt6302::kClkb);
    top_->din_i = inputs.is_high(pt6302::kDin);
    top_->eval();
  }

  void tick(std::uint8_t /*keys*/) override { top_.pulse_oscillator(); }

  void read(DrivenPins& pins) const override { pins.set_groups(top_->gr_o, top_->sg_o, top_->ad_o, top_->p_o); }

 private:
  VerilatedTop<Vpt6302> top_;
};

}  // namespace

std::unique_ptr<RtlChip> make_pt6302_rtl(const RtlSetup& setup) { return std::make_unique<Pt6302Rtl>(setup); }

}  // namespace vfdsim::lockstep
