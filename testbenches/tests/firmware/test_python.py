"""The Python stand-ins, against their platforms' manuals."""
import re

from firmware_support import FirmwareTest, serial, shown
from support import findings

# Each has a PT6314 on its SPI in mode 3, and a function `exchange` that sends one frame and returns what came in.
SPI_PLATFORMS = {
    "STB=5,SI=19,SCK=18,SO=16": """
        from machine import Pin, SPI
        spi, select = SPI(0, 400_000, polarity=1, phase=1), Pin("GP5", Pin.OUT, value=1)
        def exchange(data):
            select(0); spi.write_readinto(data, data); select(1)
            return data""",
    "STB=5,SI=MOSI,SCK=SCK,SO=MISO": """
        import board, digitalio
        from adafruit_bus_device.spi_device import SPIDevice
        device = SPIDevice(board.SPI(), digitalio.DigitalInOut(board.D5), baudrate=400_000, polarity=1, phase=1)
        def exchange(data):
            with device as spi: spi.write_readinto(data, data)
            return data""",
    "STB=7,SI=10,SCK=11,SO=9": """
        import spidev
        spi = spidev.SpiDev(0, 1)
        spi.mode, spi.max_speed_hz = 3, 400_000
        exchange = spi.xfer2""",
}
READ_BACK = """
        for start, value in [(0xF8, 0x38), (0xF8, 0x0C), (0xFA, 79), (0xFA, 75)]: exchange(bytearray([start, value]))
        print(exchange(bytearray([0xFC, 0]))[1])"""


def clock_edges(vcd):
    """CLK's level as STB falls, and then for each of its edges: its new level, and DIN before and after."""
    names = {code: name for code, name in re.findall(r"\$var \w+ 1 (\S+) (STB|CLK|DIN) ", vcd)}
    levels, idle, edges = {}, None, []
    for moment in vcd.split("\n#")[1:]:
        before = dict(levels)
        levels.update((names[line[1:]], int(line[0] == "1")) for line in moment.splitlines()[1:] if line[1:] in names)
        if before.get("STB") == 1 and levels["STB"] == 0:
            idle, edges = levels["CLK"], []
        elif levels.get("STB") == 0 and before.get("CLK", levels["CLK"]) != levels["CLK"]:
            edges.append((levels["CLK"], before["DIN"], levels["DIN"]))
    return idle, edges


class Python(FirmwareTest):
    def test_each_spi_writes_and_reads(self):
        for pins, text in SPI_PLATFORMS.items():
            report = self.firmware(self.source("main.py", text + READ_BACK), "--write-cost", "1us", chip="pt6314")
            self.assertEqual((shown(report), serial(report), report["trace"]["map"]), ("OK", ["2"], pins))
            self.assertEqual((report["timing"]["tCYK"]["min_ns"], report["timing"]["tWLK"]["min_ns"]), (2500, 1250))

    def test_the_four_spi_modes(self):
        # Each mode holds its data steady across its own sampling edge. The chip samples on the rising one.
        sent = int.from_bytes(b"\xc0\x55\x33", "little")
        for mode, is_sane in [(0, True), (1, False), (2, False), (3, True)]:
            self.on_bus(f"""
                from machine import SoftSPI
                spi = SoftSPI(500_000, polarity={mode >> 1}, phase={mode & 1}, firstbit=SoftSPI.LSB, sck=clk, mosi=din,
                              miso=Pin(4))
                stb.off(); spi.write(b"\\xc0\\x55\\x33"); stb.on()""")
            report = self.firmware("main.py", "--map", "STB=1,CLK=2,DIN=3", "--vcd", "bus.vcd", chip="pt6312",
                                   exit_code=int(not is_sane))
            idle, edges = clock_edges(self.read("bus.vcd"))
            sampling_level = mode in (0, 3)
            bits = [before for level, before, after in edges if level == sampling_level and before == after]
            self.assertEqual((idle, bits), (mode >> 1, [sent >> place & 1 for place in range(24)]), mode)
            self.assertEqual("spi-mode" in findings(report), not is_sane, mode)
            if is_sane:
                self.assertEqual((self.written(), report["verdict"]), ([[0xC0, 0x55, 0x33]], "pass"))

    def test_the_pis_header_numbers_and_inverted_outputs(self):
        for text in ["""
                import RPi.GPIO as GPIO
                GPIO.setmode(GPIO.BOARD)
                GPIO.setup([11, 13, 15], GPIO.OUT, initial=GPIO.HIGH)
                put = lambda pin, level: GPIO.output([11, 13, 15][pin], level)""", """
                from gpiozero import DigitalOutputDevice
                pins = [DigitalOutputDevice(name, active_high=False) for name in (17, "GPIO27", "BOARD15")]
                def put(pin, level): pins[pin].value = not level"""]:
            report = self.firmware(self.source("main.py", text + """
                put(0, 0)
                for bit in range(8): put(1, 0); put(2, 0x8D >> bit & 1); put(1, 1)
                put(0, 1)"""), chip="pt6312")
            self.assertEqual((self.written(), report["trace"]["map"]), ([[0x8D]], "STB=17,CLK=27,DIN=22"))

    def test_timers_interrupts_threads_and_coroutines_keep_simulated_time(self):
        report = self.firmware(self.on_bus("""
            import threading, uasyncio, machine, utime
            show("Hi")
            start = utime.ticks_ms()
            def say(word): print(word, round(utime.ticks_diff(utime.ticks_ms(), start), -1))
            timer = machine.Timer(period=200, callback=lambda timer: say("timer"))
            Pin(9, Pin.IN, Pin.PULL_UP).irq(lambda pin: say("irq"), Pin.IRQ_FALLING)
            done = threading.Event()
            threading.Thread(target=lambda: (time.sleep(0.1), done.set())).start()
            done.wait(5); say("event")
            async def later(): await uasyncio.sleep_ms(350); say("coroutine")
            uasyncio.run(later())
            timer.deinit()
            while utime.ticks_diff(utime.ticks_ms(), start) < 700: pass
            say("polled")"""), "--input", "9=0@303ms..350ms")
        self.assertEqual(serial(report),
                         ["event 100", "timer 200", "irq 300", "timer 400", "coroutine 450", "polled 700"])

    def test_looking_at_the_clock_adds_no_delay(self):
        self.on_bus("import bus\nbus.time = type('', (), {'sleep_us': lambda _: [time.ticks_ms() for _ in range(9)]})\n"
                    "show('Hi')")
        self.assertEqual(self.firmware("main.py")["timing"]["tCSH"]["min_ns"], 1000)

    def test_framebuf_lays_out_each_format(self):
        report = self.firmware(self.on_bus("""
            from framebuf import *
            show("Hi")
            for form, colour in [(MONO_VLSB, 1), (MONO_HLSB, 1), (MONO_HMSB, 1), (GS2_HMSB, 2), (GS4_HMSB, 9),
                                 (GS8, 7), (RGB565, 0x1234)]:
                memory = bytearray(8)
                FrameBuffer(memory, 2, 2, form).pixel(1, 1, colour)
                print(memory.hex())
            memory = bytearray(6)
            canvas, stamp = FrameBuffer(memory, 6, 8, MONO_VLSB), FrameBuffer(bytearray(3), 3, 3, MONO_VLSB)
            stamp.rect(0, 0, 3, 3, 1); canvas.line(0, 7, 5, 2, 1); canvas.blit(stamp, -1, 0, 0); canvas.scroll(1, 0)
            print(memory.hex())
            canvas.fill(0); canvas.text("L", 0, 0)
            print(memory.hex())"""))
        self.assertEqual(serial(report), ["0002000000000000", "0040000000000000", "0002000000000000",
                                          "0008000000000000", "0009000000000000", "0000000700000000",
                                          "0000000000003412", "858547201008", "007f40404040"])
