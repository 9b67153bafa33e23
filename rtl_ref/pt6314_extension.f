pt6314/pt6314_extension.sv
