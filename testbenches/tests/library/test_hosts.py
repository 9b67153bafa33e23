"""Each host's example, and what only that host can show."""
import re
import shlex
import shutil
import unittest

from library_support import COCOTB_PYTHON, EXAMPLES, HERE, LIBRARY, HostTest, config, needs
from support import ROOT, VFDSIM


class C(HostTest):
    def test_the_example(self):
        self.assertIn("keys: 02 00 00", self.run_program(self.compile_c(EXAMPLES / "c/keypad.c")))

    def test_the_library_has_no_systemc_and_exports_only_its_own_names(self):
        dynamic = self.run_program("readelf", "--dynamic", LIBRARY)
        self.assertIn("soname: [libvfdsim.so.0]", dynamic)
        self.assertNotIn("systemc", dynamic, "a batch that the library links includes SystemC; see its link map")
        exported = self.run_program("nm", "--dynamic", "--defined-only", "--just-symbols", LIBRARY).split()
        declared = re.findall(r"\b(vfdsim_\w+)\(", (VFDSIM.parent / "include/vfdsim/vfdsim.h").read_text())
        self.assertCountEqual([name for name in exported if not name.startswith("vfdsim_hdl_")], declared)

    def test_config_says_what_is_missing(self):
        self.assertIn("--cflags, --libs", self.refusal("config"))
        shutil.copy(VFDSIM, self.folder)
        self.assertIn("libvfdsim.so is missing", self.run_program("./vfdsim", "config", "--libs", exit_code=2))

    @needs("cmake", "pkg-config", "iverilog", "sigrok-cli")
    def test_an_installed_copy_works_after_it_is_moved(self):
        self.run_program("cmake", "--install", VFDSIM.parent, "--prefix", self.folder / "first")
        prefix = (self.folder / "first").rename(self.folder / "second")
        examples = prefix / "share/doc/vfdsim/testbenches/examples/hosts"
        told = self.run_program(prefix / "bin/vfdsim", "config", "--cflags", "--libs", "--python", "--decoders",
                                "--hdl", "--vpi")
        self.assertEqual(told.count(str(prefix)), 7, told)
        self.run_program("bash", "-e", "-c", f"""
            export PATH={shlex.quote(str(prefix))}/bin:$PATH X={shlex.quote(str(examples))}
            cc $X/c/keypad.c $(PKG_CONFIG_PATH=second/lib/pkgconfig pkg-config --cflags --libs vfdsim)
            ./a.out
            cmake -S $X/c -B c -DCMAKE_PREFIX_PATH=$PWD/second
            cmake --build c
            c/keypad
            iverilog -g2012 $X/systemverilog/keypad_bench.sv $(vfdsim config --hdl)
            vvp -m $(vfdsim config --vpi) a.out | grep 'keys: 02'
            $X/sigrok/decode | grep tCSH
            cd second/share/vfdsim
            rtl_ref/rom_to_hex.py roms/PT6302-001.txt rom.hex
            iverilog -g2012 -o rtl.vvp $(sed 's|^|rtl_ref/|' rtl_ref/pt6302.f)""")


class Python(HostTest):
    @needs("pytest")
    def test_the_example(self):
        self.assertIn("3 passed", self.run_python("-m", "pytest", "-p", "no:cacheprovider", EXAMPLES / "python"))

    @needs()
    def test_a_refused_call_raises_and_changes_nothing(self):
        output = self.run_python("-c", """if True:
            import vfdsim
            chip = vfdsim.Chip("pt6312", ["--waive", "PWCLK=it's known"])
            chip.set(5, STB=True, CLK="1")
            for call in (lambda: vfdsim.Chip("pt1"), lambda: chip.set(9, STB=0, CSB=1), lambda: chip.set(9, STB=2),
                         lambda: chip.set(2**64 + 9, STB=0), lambda: chip.get(4, "DOUT"),
                         lambda: print(chip.report(5)["waivers"], chip.png(5)[1:4], chip.close()) or chip.text(5)):
                try:
                    call()
                except vfdsim.Error as error:
                    print(error)""")
        self.assertRegex(output, "(?s)no chip 'pt1'.*no pin 'CSB'.*and not 2.*64 bits.*cannot go back"
                                 ".*it's known.*PNG.*is closed")

    @needs()
    def test_keys_have_the_board_files_names_and_can_be_let_go(self):
        self.write("b.toml", 'format = 1\nchip = "pt6312"\n[keys]\nSWAP = "KS1:K3"\n')
        self.assertEqual(self.run_python("-c", """if True:
            from vfdsim import MS, US, Chip
            chip = Chip("pt6312", "--board b.toml")
            chip.set(0, STB=1, CLK=1)
            def frame(time, command, count):
                chip.set(time, STB=0)
                time = chip.spi_write(time + US, [command], 2 * US, msb_first=False)
                time, answer = chip.spi_read(time, count, 2 * US, msb_first=False)
                chip.set(time, STB=1)
                return answer.hex()
            frame(US, 0x8F, 0)
            for time, down in (MS, True), (50 * MS, True), (100 * MS, False):
                chip.press(time, "SWAP", down)
                print(frame(time + 30 * MS, 0x42, 1))"""), "04\n04\n00\n")

    @needs("pip3")
    def test_pip_installs_the_wheel_which_then_finds_the_library_by_the_program(self):
        self.run_program("/usr/bin/python3", "-m", "pip", "install", "--no-index", "--no-cache-dir", "--find-links",
                         config("--python"), "--target", "site", "vfdsim")
        self.assertTrue((self.folder / "site/vfdsim/py.typed").exists())
        use = "/usr/bin/python3", "-c", "import vfdsim; print(vfdsim.Chip('pt6302').pins)"
        self.assertIn("'CSB', 'CLKB'", self.run_program(*use, environment={"PYTHONPATH": "site"}))
        self.assertIn("absent.so", self.run_program(*use, exit_code=1,
                                                    environment={"PYTHONPATH": "site", "VFDSIM_LIBRARY": "absent.so"}))


class SystemVerilog(HostTest):
    EXAMPLE = EXAMPLES / "systemverilog/keypad_bench.sv"

    def check_example(self, output):
        self.assertRegex(output, r"(?s)keys: 02.*PASS  keypad_bench.display on pt6312")
        self.assertEqual(len(re.findall("PASS|UNDECIDED|FAIL", output)), 1, "modules with no instance must be silent")

    @needs("iverilog")
    def test_the_example_in_icarus(self):
        self.check_example(self.run_icarus(self.EXAMPLE))
        self.assertRegex(self.run_icarus(self.EXAMPLE, "-Pkeypad_bench.HalfPeriod=399"),
                         "ERROR: .*keypad_bench.display: at 2.798 us: PWCLK: .* took 399 ns, and needs 400 ns")

    @needs("verilator")
    def test_the_example_in_verilator(self):
        self.check_example(self.run_verilator(self.EXAMPLE))

    def check_answers(self, output, early, parallel_early):
        got = dict(re.findall(r"bench\.(\w+) got (\w+)", output))
        self.assertEqual([got[name] for name in ("in_time", "early", "parallel_in_time", "parallel_early")],
                         ["00000101", early, "00100000", parallel_early])
        self.assertEqual(set(re.findall(r"bench\.(\w+)\.chip: at [^:]+: bus-contention", output)),
                         {"against", "parallel_against"})

    @needs("iverilog")
    def test_an_early_master_reads_x_in_icarus(self):
        self.check_answers(self.run_icarus(HERE / "answers_bench.sv"), "x" * 8, "x" * 8)

    @needs("verilator")
    def test_an_early_master_reads_every_bit_wrong_in_verilator(self):
        self.check_answers(self.run_verilator(HERE / "answers_bench.sv"), "11111010", "11011111")

    @needs("iverilog")
    def test_an_edge_just_before_finish_is_judged(self):
        output = self.run_icarus(self.write("b.sv", """module b; timeunit 1us / 1ns; logic cs = 1, clock = 1;
            vfdsim_pt6302 chip (.CSB(cs), .CLKB(clock), .DIN(1'b0), .RSTB(1'b1));
            initial begin #1 cs = 0; repeat (16) #1 clock = !clock; #1 cs = 1; $finish; end endmodule"""))
        self.assertRegex(output, "tCSH: .* took 1 us, and needs 16 us")

    @needs("iverilog")
    def test_text_twins_and_bad_options(self):
        bench = """module b; string text;
            vfdsim_pt6314 #(.CHIP("HT16514"), .OPTIONS("%s")) chip ();
            initial begin chip.read_text(text); $display("[%%s]", text); end endmodule"""
        output = self.run_icarus(self.write("b.sv", bench % "--grids 16"))
        self.assertRegex(output, r"(?s)\[ {16}\n {16}\].*UNDECIDED  b.chip on .*HT16514")
        self.assertRegex(self.run_icarus(self.write("b.sv", bench % "--grids 17"), exit_code=1),
                         "FATAL: .*b.chip: --grids: the pt6314 cannot scan 17 grids")


class Rtl(HostTest):
    SOURCES = sorted((ROOT / "rtl_ref").glob("*/*.sv"))
    BENCH = """`timescale 1ns/1ps
        module b;
          logic osc = 0, rst_n = 1, stb = 1, clk = 1, din = 0;
          wire [10:0] gr;
          wire [15:0] sg;
          pt6312 chip (.osc_i(osc), .rst_ni(rst_n), .stb_i(stb), .clk_i(clk), .din_i(din), .k_i(4'b0), .sw_i(4'b0),
                       .gr_o(gr), .sg_o(sg), .dout_oe_o(), .sg_gr_o(), .led_o());
          always #1000 osc <= !osc;
          task frame(input logic [23:0] bits, input int count);
            #1000 stb = 0;
            for (int n = 0; n < count; n++) begin
              #500 {clk, din} = {1'b0, bits[n]};
              #500 clk = 1;
            end
            #1000 stb = 1;
          endtask
          initial begin
            #10 rst_n = 0;
            #10 rst_n = 1;
            frame(24'h00, 8); frame(24'h40, 8); frame(24'h1234C0, 24); frame(24'h8F, 8);
            wait (gr == 2) wait (gr == 1) #1 $display("GR1 has %h", sg);
            $finish;
          end
          initial #(64'd50_000_000) $finish;
        endmodule"""

    @unittest.skipUnless(shutil.which("iverilog"), "needs iverilog")
    def test_it_compiles_in_icarus_in_silence_and_runs(self):
        self.assertEqual(self.run_program("iverilog", "-g2012", *self.SOURCES, self.write("b.sv", self.BENCH)), "")
        self.assertIn("GR1 has 1234", self.run_program("vvp", "a.out"))

    @unittest.skipUnless(shutil.which("verilator"), "needs verilator")
    def test_verilator_takes_it_beside_a_bench_with_a_timescale(self):
        self.assertEqual(self.run_program("verilator", "--lint-only", "--timing", "--top-module", "b", *self.SOURCES,
                                          self.write("b.sv", self.BENCH)), "")


class Cocotb(HostTest):
    @needs(COCOTB_PYTHON, "ghdl")
    def test_the_example(self):
        output = self.run_python(EXAMPLES / "cocotb/test_greeter.py", python=COCOTB_PYTHON)
        self.assertIn("TESTS=1 PASS=1", output)
        self.assertNotIn("starts-in-frame", output)


@needs("sigrok-cli")
class Sigrok(HostTest):
    def test_the_example(self):
        self.assertRegex(self.run_program(EXAMPLES / "sigrok/decode"),
                         r'(?s)DCRAM\[0\] <- "Hello    ".*error: tCSH: .* took 12 us.*"Fast! VFD"')

    def findings(self, hold):
        """On the command 70H at a sample a microsecond, whose last clock rises at sample 21."""
        select, clock, data = 1, 2, 4
        bits = [level | data * (0x70 >> bit & 1) for bit in range(8) for level in (0, clock)]
        (self.folder / "a.bin").write_bytes(bytes([select | clock] * 4 + [clock] * 2 + bits + [clock] * (hold - 1)
                                                  + [select | clock] * 4))
        lines = self.run_sigrok("-I", "binary:numchannels=3:samplerate=1000000", "-i", "a.bin", "-A", "vfdsim=findings",
                                "-P", "vfdsim:chip=pt6302:select=0:clock=1:data=2", "--protocol-decoder-samplenum")
        self.assertIn("undecided: tCW", lines)
        return re.findall(r"(\d+-\d+) vfdsim-1: (\w+): tCSH", lines)

    def test_a_violation_lies_at_its_place_and_what_is_undecided_stays_so(self):
        self.assertEqual(self.findings(15), [("21-36", "error")])
        self.assertEqual(self.findings(16), [("21-37", "undecided")])
        self.assertEqual(self.findings(17), [])

    def test_a_missing_channel_is_named(self):
        output = self.run_sigrok("-I", "vcd", "-i", EXAMPLES / "sigrok/capture.vcd", "-P",
                                 "vfdsim:chip=pt6302:select=CSB:clock=CLKB", exit_code=None)
        self.assertIn("the serial bus also needs these channels: data", output)
