// What a project's files are read as, without building it. The expected values follow each build system's manual.
#include <gmock/gmock.h>

#include "sim/base/error.h"
#include "sim/os/subprocess.h"
#include "tools/builder/project/libraries.h"
#include "tools/builder/project/search/find_project.h"

namespace vfdsim {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;
using testing::Not;
using testing::UnorderedElementsAre;
using Files = std::map<std::string, std::string>;
using Texts = std::vector<std::string>;

const std::string kSketch = "void setup() {}\nvoid loop() {}\n";
const std::string kMain = "int main(void) {}\n";
const std::string kAppMain = "void app_main(void) {}\n";
const std::string kUno = "[env:a]\nplatform = atmelavr\nboard = uno\nframework = arduino\n";

class Layouts : public testing::Test {
 protected:
  Project read(const Files& files, const Texts& defines = {}) {
    const fs::path folder = scratch_.path() / std::to_string(++count_) / "P";
    for (const auto& [name, text] : files) scratch_.write(folder / name, text);
    return find_project({.programs = {folder}, .defines = defines}, {folder});
  }
  Project read_ini(const std::string& ini) { return read({{"platformio.ini", ini}, {"src/main.cpp", kSketch}}); }

  std::string refusal(const Files& files) {
    try {
      read(files);
    } catch (const InputError& error) {
      return error.what();
    }
    return "it was not refused";
  }

 private:
  ScratchFolder scratch_;
  int count_ = 0;
};

/// Each as "LINE cause".
Texts doubts_of(const Project& project) {
  Texts texts;
  for (const Doubt& doubt : project.doubts)
    texts.push_back(std::to_string(doubt.place.value_or(SourceLine{}).line) + ' ' + doubt.cause);
  return texts;
}

auto doubt(int line, const std::string& words) {
  return testing::AllOf(testing::StartsWith(std::to_string(line) + ' '), HasSubstr(words));
}

Texts names_of(const std::vector<fs::path>& files) {
  Texts names;
  for (const fs::path& file : files) names.push_back(file.filename());
  return names;
}

TEST_F(Layouts, OrdinaryPlatformioSettingsRaiseNoDoubt) {
  const Project project = read_ini(kUno +
                                   "monitor_speed = 9600\nlib_deps = adafruit/RTClib@^2\nmine = -DA=1\n"
                                   "build_flags = ${this.mine} -Wall -Wl,-Map,a.map -DB_${this.__env__} # -DC\n");
  EXPECT_THAT(doubts_of(project), IsEmpty());
  EXPECT_THAT(project.macros, ElementsAre("PLATFORMIO=60100", "A=1", "B_a"));
}

TEST_F(Layouts, UnknownKeysAndFlagsAreDoubtsAtTheirLines) {
  const Project project = read_ini(kUno + "extra_scripts = a.py\nnew_key = 1\nbuild_flags =\n  -fnew\n  !echo -DA\n");
  EXPECT_THAT(doubts_of(project),
              UnorderedElementsAre(doubt(5, "a.py"), doubt(6, "new_key"), doubt(8, "-fnew"), doubt(9, "!echo")));
}

TEST_F(Layouts, NoFlagThatRunsOrWritesReachesTheCompiler) {
  const Project project = read_ini(kUno +
                                   "build_flags = -fplugin=a.so -wrapper a -B. -specs=a @a -D@a -U @a -o a -MF a "
                                   "-save-temps -Wl,-Map,a -Wl,--gc-sections,-T,a -Wp,-DA -std=@a -O3\n");
  EXPECT_THAT(project.macros, ElementsAre("PLATFORMIO=60100"));
  EXPECT_THAT(project.code_flags, ElementsAre("-O3", "-Os", "-flto"));
  EXPECT_THAT(project.link_flags, IsEmpty());
  EXPECT_THAT(project.preprocessor_flags, IsEmpty());
  EXPECT_THAT(doubts_of(project), IsSupersetOf({HasSubstr("-B."), HasSubstr("-T,a"), HasSubstr("-Wp,-DA")}));
}

TEST_F(Layouts, UnflagsTakeAwayThePlatformsFlagsAndTheProjects) {
  const Project project = read_ini(kUno + "build_flags = -O2 -D A=1 -DAB\nbuild_unflags = -Os -DA\n");
  EXPECT_THAT(project.code_flags, ElementsAre("-O0", "-O2", "-flto"));
  EXPECT_THAT(project.macros, ElementsAre("PLATFORMIO=60100", "AB"));
}

TEST_F(Layouts, PlatformioReadsTheEnvironment) {
  const std::string home = std::getenv("PATH");
  EXPECT_THAT(read_ini(kUno + "build_flags = '-DA=${sysenv.PATH}'\n").macros, Contains("A=" + home));
}

TEST_F(Layouts, ALibrarysScriptIsADoubtOnlyIfTheLibraryIsBuilt) {
  const Project project = read({{"platformio.ini", kUno},
                                {"src/main.cpp", kSketch},
                                {"lib/A/a.h", ""},
                                {"lib/A/library.json", R"({"build": {"flags": "-DA", "extraScript": "a.py"}})"}});
  const fs::path library = project.folder / "lib/A";
  EXPECT_THAT(project.local_flags.at(library), ElementsAre("-DA"));
  EXPECT_THAT(doubts_about_build(project, {}), IsEmpty());
  EXPECT_EQ(doubts_about_build(project, {fs::canonical(library / "a.h")}).size(), 1);
}

TEST_F(Layouts, AMakefileGivesWhatItsDefaultGoalCompiles) {
  const Project project = read({{"main.c", kMain}, {"unused.c", ""}, {"drivers/tube.c", ""}, {"Makefile", R"(
PART ?= atmega8
CC = avr-gcc
SRC = main.c \
      drivers/tube.c
ifeq ($(PART),atmega8)
  DEFS := SLOW F_CPU=8000000UL
else
  DEFS := FAST
endif
CFLAGS += -mmcu=$(PART) -O2 $(addprefix -D,$(DEFS)) -Wa,-adhlns=$(<:.c=.lst)  # -DOLD
all: clock.hex
%.hex: %.elf
	avr-objcopy -O ihex $< $@
clock.elf: $(SRC:.c=.o)
	$(CC) $(CFLAGS) $^ -o $@
debug:
	$(CC) -DDEBUG main.c
-include $(wildcard *.d)
)"}});
  EXPECT_EQ(project.mcu, "atmega8");
  EXPECT_EQ(project.hertz, 8'000'000);
  EXPECT_THAT(project.macros, ElementsAre("SLOW"));
  EXPECT_THAT(project.code_flags, ElementsAre("-O0", "-fno-lto", "-O2"));
  EXPECT_THAT(names_of(project.sources), ElementsAre("main.c", "tube.c"));
  EXPECT_THAT(doubts_of(project), IsEmpty());
}

TEST_F(Layouts, WhatOnlyMakeCouldKnowIsADoubtUntilItIsDefined) {
  const Files files{{"main.c", kMain},
                    {"Makefile", "MCU = atmega8\nCFLAGS = -DHOLD=$(shell cat hold)\ninclude b.mk\n"}};
  EXPECT_THAT(doubts_of(read(files)), UnorderedElementsAre(doubt(2, "HOLD"), doubt(3, "b.mk")));
  EXPECT_THAT(doubts_of(read(files, {"HOLD=2"})), ElementsAre(doubt(3, "b.mk")));
  EXPECT_THAT(refusal({{"main.c", kMain}, {"Makefile", "CFLAGS = $(CFLAGS) -Os\n"}}), HasSubstr("without end"));
}

TEST_F(Layouts, KconfigIsReadAsKconfiglibReadsIt) {
  const Project project = read({{"main/main.c", kAppMain},
                                {"sdkconfig.defaults", "CONFIG_HIDDEN=5\nCONFIG_WIDE=99\nCONFIG_SECOND=y\n"},
                                {"main/Kconfig.projbuild", R"(menu "Tube"
config TEXT # a note
    string "Text"
    default 'a # b'
config NUMBER
    int "Number"
    help
        The
        default 7
    default "1" if SECOND && !(FIRST || WIDE > 3)
    default 2
config WIDE
    int "Wide"
    range 1 9
    default 3
choice
    prompt "Pace"
    config FIRST
        bool "First"
    config SECOND
        bool "Second"
        select NEEDED
endchoice
config NEEDED
    bool
if FIRST
config HIDDEN
    int "Hidden"
    default 4
endif
endmenu
)"}});
  EXPECT_THAT(project.macros,
              UnorderedElementsAre("CONFIG_TEXT=\"a # b\"", "CONFIG_NUMBER=1", "CONFIG_WIDE=3", "CONFIG_SECOND=1",
                                   "CONFIG_NEEDED=1", "CONFIG_IDF_TARGET_ESP32=1", "CONFIG_IDF_TARGET=\"esp32\""));
  EXPECT_THAT(doubts_of(project), IsEmpty());
}

TEST_F(Layouts, AnOptionOfEspIdfIsADoubtWithoutAnSdkconfig) {
  Files files{{"main/main.c", kAppMain}, {"main/Kconfig", "config A\n  bool\n  default y if SOC_FAST\n"}};
  EXPECT_THAT(doubts_of(read(files)), ElementsAre(doubt(3, "SOC_FAST")));
  files["sdkconfig"] = "CONFIG_SOC_FAST=y\nCONFIG_IDF_TARGET=\"esp32c3\"\n";
  EXPECT_THAT(read(files).macros, IsSupersetOf({"CONFIG_A=1", "CONFIG_IDF_TARGET_ESP32C3=1"}));
}

TEST_F(Layouts, CmakeListsGiveSourcesAndMacros) {
  const Project project = read({{"main/main.c", kAppMain},
                                {"main/fast.c", ""},
                                {"main/slow.c", ""},
                                {"sdkconfig", "CONFIG_FAST=y\n"},
                                {"main/CMakeLists.txt", R"(set(files "main.c") # slow.c
if(CONFIG_FAST)
  list(APPEND files fast.c)
else()
  list(APPEND files slow.c)
endif()
idf_component_register(SRCS ${files} REQUIRES driver)
target_compile_definitions(${COMPONENT_LIB} PRIVATE NAME="a")
include(more.cmake)
)"}});
  EXPECT_THAT(names_of(project.sources), ElementsAre("main.c", "fast.c"));
  EXPECT_THAT(project.local_flags.at(project.folder / "main"), ElementsAre("-DNAME=\"a\""));
  EXPECT_THAT(doubts_of(project), ElementsAre(doubt(9, "more.cmake")));
}

TEST_F(Layouts, AtmelStudioGivesItsReleaseConfiguration) {
  const Project project = read({{"main.c", kMain}, {"a.cproj", R"xml(<avrdevice>ATmega8</avrdevice>
<PropertyGroup Condition=" '$(Configuration)' == 'Release' ">
<avrgcc.compiler.symbols.DefSymbols><ListValues><Value>F_CPU=1000000</Value><Value>NDEBUG</Value></ListValues>
<avrgcc.compiler.optimization.level>Optimize more (-O2)</avrgcc.compiler.optimization.level>
<avrgcc.linker.memorysettings.Flash>.text=0x100</avrgcc.linker.memorysettings.Flash>
<PropertyGroup Condition=" '$(Configuration)' == 'Debug' ">
<avrgcc.compiler.symbols.DefSymbols><ListValues><Value>DEBUG</Value></ListValues>
)xml"}});
  EXPECT_EQ(project.hertz, 1'000'000);
  EXPECT_THAT(project.macros, ElementsAre("NDEBUG"));
  EXPECT_EQ(project.code_flags.back(), "-O2");
  EXPECT_THAT(doubts_of(project), ElementsAre(doubt(5, "memorysettings")));
}

TEST_F(Layouts, CubeIdeGivesTheMacrosOfItsFirstConfiguration) {
  const std::string option = R"(<option valueType="definedSymbols"><listOptionValue builtIn="false" value=")";
  const Project project = read({{"a.ioc", ""},
                                {"Src/main.c", kMain},
                                {".cproject", option + "QUICK\"/></option>" + option + "OTHER\"/></option>"}});
  EXPECT_THAT(project.macros, ElementsAre("QUICK"));
}

TEST_F(Layouts, SketchYamlGivesTheBoardOfItsDefaultProfile) {
  const Project project = read({{"P.ino", kSketch}, {"sketch.yaml", R"(profiles:
  wifi:
    fqbn: esp32:esp32:esp32
  small:
    fqbn: "arduino:avr:pro:cpu=8MHzatmega328"  # 3.3 V
    platforms:
      - platform: arduino:avr (1.8.6)
default_profile: small
)"}});
  EXPECT_EQ(project.mcu, "nano");
  EXPECT_EQ(project.hertz, 8'000'000);
  EXPECT_THAT(doubts_of(project), IsEmpty());
  EXPECT_THAT(refusal({{"P.ino", kSketch}, {"sketch.yaml", "default_fqbn: arduino:samd:mkr1000"}}),
              HasSubstr("no platform"));
}

TEST_F(Layouts, ThePreprocessorDecidesWhichSignsOfAnMcuCount) {
  for (const auto& [header, mcu] : Files{{"#if !defined(N)\n#define N 1\n#include <WiFi.h>\n#endif\n", "esp32"},
                                         {"#define ON 2\n#if ON > 1\n#include <ESP8266WiFi.h>\n#endif\n", "esp8266"},
                                         {"#define BUS VSPI\nSPIClass bus(BUS);\n", "esp32"},
                                         {"#ifdef ESP32\n#include <WiFi.h>\n#endif\n", "uno"},
                                         {"// ledcSetup\nconst char* a = \"VSPI\";\nint HSPI;\n", "uno"}}) {
    const Project project = read({{"P.ino", "#include \"NET.h\"\n" + kSketch}, {"net.h", header}});
    EXPECT_EQ(project.mcu, mcu) << header;
    EXPECT_THAT(project.title, HasSubstr("taken to be for"));
  }
}

TEST_F(Layouts, TabsAreSortedByTheirBytes) {
  EXPECT_THAT(names_of(read({{"P.ino", kSketch}, {"a.ino", ""}, {"Z.ino", ""}}).tabs),
              ElementsAre("P.ino", "Z.ino", "a.ino"));
}

TEST_F(Layouts, AProgramIsFoundHoweverItWasSaved) {
  EXPECT_EQ(read({{"1/2/3/4/5/6/7/8/9/Release/A/A.ino", kSketch}}).mcu, "uno");
  EXPECT_EQ(read({{"main.c", "// old Mac\r#include <stm32f1xx_hal.h>\r" + kMain}}).mcu, "stm32");
  EXPECT_THAT(names_of(read({{"a.py", "import machine\n"}, {"b.py", "\xFF\xFEx"}}).sources), ElementsAre("a.py"));
  const Project project = read({{"P.ino", kSketch}, {"Men\x75\xCC\x88.h", ""}});
  EXPECT_FALSE(find_as_windows_does(project.folder, "men\xC3\xBC.h").empty());
  EXPECT_TRUE(find_as_windows_does(project.folder, "menu.h").empty());
}

TEST_F(Layouts, ARefusalNamesItsRealCause) {
  std::string wide = "\xFF\xFE";
  for (const char c : kMain) wide += {c, '\0'};
  EXPECT_THAT(refusal({{"main.c", wide}}), HasSubstr("UTF-16"));
  EXPECT_THAT(refusal({{"P.ino", std::string(kLargestSource + 1, ' ')}}), HasSubstr("16 MiB"));
  EXPECT_THAT(refusal({{"src/main.rs", ""}}), HasSubstr("no platform for Rust"));
  EXPECT_THAT(refusal({{"main.c", "sbit STB = P1^0;\nvoid main() {}\n"}}), HasSubstr("no platform for an 8051"));
  EXPECT_THAT(refusal({{"v2.tar.gz", ""}}), HasSubstr("v2.tar.gz is an archive"));
  EXPECT_THAT(refusal({{"README", ""}}), Not(HasSubstr("archive")));
}

}  // namespace
}  // namespace vfdsim
