-- Writes "Hello" to a PT6302, with the waits that its datasheet asks for.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity greeter is
  port (cs_n, sclk, mosi : out std_logic := '1'; done : out std_logic := '0');
end;

architecture behaviour of greeter is
begin
  process
    procedure frame(command : natural; data : string := "") is
      constant bytes : string := character'val(command) & data;
    begin
      wait for 2 us;
      cs_n <= '0';
      for at in bytes'range loop
        for n in 0 to 7 loop
          wait for 1 us;
          sclk <= '0';
          mosi <= to_unsigned(character'pos(bytes(at)), 8)(n);
          wait for 1 us;
          sclk <= '1';
        end loop;
        wait for 16 us;
      end loop;
      cs_n <= '1';
    end;
  begin
    frame(16#61#);                    -- nine digits
    frame(16#30#, (1 to 9 => nul));   -- no symbols
    frame(16#10#, "Hello    ");
    frame(16#70#);                    -- lights on
    done <= '1';
    wait;
  end process;
end;
