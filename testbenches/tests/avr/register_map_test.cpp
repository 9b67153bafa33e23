// Holds the table of registers and vectors against avr-libc's headers.
#include "sim/mcu/avr/spec/register_map.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <set>

#include "sim/base/text.h"
#include "sim/os/subprocess.h"

namespace vfdsim::avr {
namespace {

/// Collects claims about an MCU's macros, for its preprocessor to judge.
class Header {
 public:
  explicit Header(std::string mcu) : mcu_(std::move(mcu)) {
    const std::string macros = preprocess("-dM").output;
    for (const std::string_view line : split(macros, '\n')) {
      if (!line.empty()) names_.emplace(split_words(line).at(1));
    }
  }

  bool has(const std::string& name) const { return names_.contains(name); }

  /// `names` are those that a thing has had. If the header has none of them, the value must be 0.
  void expect(std::string_view names, unsigned value) {
    for (const std::string_view name : split_words(names)) {
      if (!has(std::string(name))) continue;
      source_ += fmt::format("#if {0} != {1}\n#error {0} is not {1}\n#endif\n", name, value);
      return;
    }
    EXPECT_EQ(value, 0U) << mcu_ << " lacks " << names;
  }

  void expect_bit(std::string_view in_register, std::string_view bit, RegisterBits bits) {
    if (bits.mask != 0) expect(in_register, bits.address);
    expect(bit, bits.mask == 0 ? 0 : std::countr_zero(bits.mask));
  }

  void expect_vector(std::string_view names, const InterruptSource& source) {
    for (const std::string_view name : split_words(names)) {
      // The ATmega128's header gives one vector only by its function's name.
      if (!has(fmt::format("{}_vect", name)) || has(fmt::format("{}_vect_num", name))) continue;
      source_ += fmt::format("#undef _VECTOR\n#define _VECTOR(number) number\n#define {0}_vect_num {0}_vect\n", name);
      names_.insert(fmt::format("{}_vect_num", name));
    }
    expect(replaced(std::string(names) + ' ', " ", "_vect_num "), source.vector);
  }

  std::string errors() const { return preprocess("-P").errors; }

 private:
  ProcessResult preprocess(const std::string& flag) const {
    return run_to_end({{"avr-gcc", "-mmcu=" + mcu_, "-E", flag, scratch_.write("claims.c", source_)}});
  }

  ScratchFolder scratch_;
  std::string mcu_;
  std::string source_ = "#define _SFR_ASM_COMPAT 1\n#include <avr/io.h>\n";  // which makes registers plain addresses
  std::set<std::string> names_;
};

void expect_cpu(Header& header, const CpuTraits& cpu) {
  header.expect("FLASHEND", 2 * cpu.flash_words - 1);
  header.expect("RAMSTART", cpu.ram_start);
  header.expect("RAMEND", cpu.ram_end);
  EXPECT_EQ(cpu.pc_bytes, header.has("__AVR_3_BYTE_PC__") ? 3 : 2);
  EXPECT_EQ(cpu.vector_words, header.has("__AVR_HAVE_JMP_CALL__") ? 2 : 1);
  EXPECT_EQ(cpu.multiplies, header.has("__AVR_HAVE_MUL__"));
}

void expect_ports(Header& header, const std::vector<RegisterMap::Port>& ports) {
  for (char name = 'A'; name <= 'L'; ++name) {
    const auto found = std::ranges::find(ports, name, &RegisterMap::Port::name);
    const RegisterMap::Port port = found == ports.end() ? RegisterMap::Port{} : *found;
    header.expect(fmt::format("PIN{}", name), port.input);
    header.expect(fmt::format("DDR{}", name), port.direction);
    header.expect(fmt::format("PORT{}", name), port.output);
  }
}

void expect_usarts(Header& header, const std::vector<RegisterMap::Usart>& usarts) {
  std::size_t count = 0;
  for (const char* control : {"UCSRB", "UCSR0B", "UCSR1B", "UCSR2B", "UCSR3B"}) count += header.has(control) ? 1 : 0;
  EXPECT_EQ(usarts.size(), count);
  for (const RegisterMap::Usart& usart : usarts) {
    const auto named = [&](const char* names) {
      return replaced(names, "#", header.has("UCSRB") ? "" : std::string{usart.name});
    };
    header.expect(named("UDR#"), usart.data);
    header.expect(named("UCSR#A"), usart.status);
    header.expect(named("UCSR#B"), usart.control);
    header.expect(named("UCSR#C"), usart.format);
    header.expect(named("UBRR#L"), usart.rate_low);
    header.expect(named("UBRR#H"), usart.rate_high);
    header.expect_vector(named("USART#_RX USART_RX USART_RXC"), usart.received);
    header.expect_vector(named("USART#_UDRE USART_UDRE"), usart.empty);
    header.expect_vector(named("USART#_TX USART_TX USART_TXC"), usart.sent);
    header.expect_bit(named("UCSR#B"), named("RXCIE#"), usart.received.enable);
    header.expect_bit(named("UCSR#B"), named("UDRIE#"), usart.empty.enable);
    header.expect_bit(named("UCSR#B"), named("TXCIE#"), usart.sent.enable);
    header.expect_bit(named("UCSR#A"), named("RXC#"), usart.received.flag);
    header.expect_bit(named("UCSR#A"), named("UDRE#"), usart.empty.flag);
    header.expect_bit(named("UCSR#A"), named("TXC#"), usart.sent.flag);
  }
}

void expect_spi(Header& header, const RegisterMap::Spi& spi) {
  header.expect("SPCR SPCR0", spi.control);
  header.expect("SPSR SPSR0", spi.status);
  header.expect("SPDR SPDR0", spi.data);
  header.expect_bit("PRR0 PRR", "PRSPI", spi.powered_off);
  header.expect_vector("SPI_STC", spi.interrupt);
  header.expect_bit("SPCR SPCR0", "SPIE SPIE0", spi.interrupt.enable);
  header.expect_bit("SPSR SPSR0", "SPIF SPIF0", spi.interrupt.flag);
}

void expect_twi(Header& header, const RegisterMap::Twi& twi) {
  header.expect("TWBR", twi.rate);
  header.expect("TWSR", twi.status);
  header.expect("TWDR", twi.data);
  header.expect("TWCR", twi.control);
  header.expect_vector("TWI", twi.interrupt);
  header.expect_bit("TWCR", "TWIE", twi.interrupt.enable);
  header.expect_bit("TWCR", "TWINT", twi.interrupt.flag);
}

void expect_eeprom(Header& header, const RegisterMap::Eeprom& eeprom) {
  header.expect("E2END", eeprom.size - 1);
  // The ATmega48P's header leaves out the high byte, which its 256 bytes do not need.
  if (header.has("EEARH") || eeprom.size > 256) header.expect("EEARH", eeprom.address_high);
  header.expect("EEARL EEAR", eeprom.address_low);
  header.expect("EEDR", eeprom.data);
  header.expect("EECR", eeprom.control);
  header.expect_vector("EE_READY EE_RDY EEPROM_READY EEPROM_Ready", eeprom.ready);
  header.expect_bit("EECR", "EERIE", eeprom.ready.enable);
}

void expect_watchdog(Header& header, const RegisterMap::Watchdog& watchdog) {
  header.expect("WDTCSR WDTCR", watchdog.control);
  header.expect_vector("WDT WDT_OVERFLOW WATCHDOG", watchdog.interrupt);
  header.expect_bit("WDTCSR WDTCR", "WDIE WDTIE", watchdog.interrupt.enable);
  header.expect_bit("WDTCSR WDTCR", "WDIF WDTIF", watchdog.interrupt.flag);
}

void expect_adc(Header& header, const InterruptSource& adc) {
  header.expect_vector("ADC", adc);
  header.expect_bit("ADCSRA", "ADIE", adc.enable);
  header.expect_bit("ADCSRA", "ADIF", adc.flag);
}

TEST(RegisterMap, EqualsAvrLibcsHeaders) {
  if (!is_installed("avr-gcc")) GTEST_SKIP() << "needs avr-gcc";
  for (const std::string& name : mcu_names()) {
    SCOPED_TRACE(name);
    const RegisterMap map = register_map(find_mcu(name).value_or(McuType{}));
    Header header(name);
    expect_cpu(header, map.cpu);
    expect_ports(header, map.ports);
    expect_usarts(header, map.usarts);
    expect_spi(header, map.spi.value_or(RegisterMap::Spi{}));
    expect_twi(header, map.twi.value_or(RegisterMap::Twi{}));
    expect_eeprom(header, map.eeprom);
    expect_watchdog(header, map.watchdog);
    expect_adc(header, map.adc.value_or(InterruptSource{}));
    EXPECT_EQ(header.errors(), "");
  }
}

}  // namespace
}  // namespace vfdsim::avr
