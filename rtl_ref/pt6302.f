common/font_rom.sv
common/serial_receiver.sv
pt6302/pt6302_decoder.sv
pt6302/pt6302_ram.sv
pt6302/pt6302_scan.sv
pt6302/pt6302.sv
