#pragma once

#include "models/pt6312/spec.h"
#include "testbenches/lockstep/rtl_chip.h"
#include "testbenches/lockstep/verilated_top.h"

namespace vfdsim::lockstep {

template <typename Model>
class Pt6312FamilyRtl final : public RtlChip {
 public:
  Pt6312FamilyRtl() { top_->osc_i = top_->k_i = 0; }

  void apply(const RtlInputs& inputs) override {
    top_->rst_ni = inputs.running;
    top_->stb_i = inputs.is_high(pt6312::kStb);
    top_->clk_i = inputs.is_high(pt6312::kClk);
    top_->din_i = inputs.is_high(pt6312::kDin);
    if constexpr (requires(Model & model) { model.sw_i; }) top_->sw_i = inputs.switches;
    top_->eval();
  }

  void tick(std::uint8_t keys) override {
    top_->k_i = keys;
    top_.pulse_oscillator();
  }

  void read(DrivenPins& pins) const override {
    pins.set_groups(top_->gr_o, top_->sg_o, top_->sg_gr_o, top_->led_o);
    pins.answer.set(0, top_->dout_oe_o != 0 ? Logic::kLow : Logic::kZ);
  }

 private:
  VerilatedTop<Model> top_;
};

}  // namespace vfdsim::lockstep
