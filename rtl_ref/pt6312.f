common/serial_receiver.sv
pt6312_15/pt6312_15_core.sv
pt6312_15/pt6312_15_decoder.sv
pt6312_15/pt6312_15_key_scan.sv
pt6312_15/pt6312_15_ram.sv
pt6312_15/pt6312_15_scan.sv
pt6312_15/pt6312_15_transmitter.sv
pt6312_15/pt6312.sv
