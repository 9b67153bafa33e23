#include <gmock/gmock.h>

#include "sim/os/subprocess.h"
#include "tools/builder/index/c_syntax.h"
#include "tools/builder/index/compiled_source.h"
#include "tools/builder/index/python_index.h"

namespace vfdsim {
namespace {

using testing::ElementsAre;

SourceText c_text(const std::string& text) { return {text, read_c_syntax(text)}; }

std::vector<std::string> statements_on(const SourceText& file, int line) {
  std::vector<std::string> texts;
  for (const std::size_t number : file.statements_on(line))
    texts.emplace_back(file.text_of(file.statement(number).begin, file.statement(number).end));
  return texts;
}

void add_text(CompiledSource& source, const std::string& text) {
  source.add("# 1 \"/a.c\"\n" + text, [](const std::string&) { return true; });
}

bool has_effect(const std::string& text, int line) {
  CompiledSource source;
  add_text(source, text);
  return source.loop_has_effect({"/a.c", line});
}

TEST(SourceText, BlanksCommentsAndStringsInPlace) {
  const SourceText file = c_text("#define A 1 // one\nf(\"a//b\", '\"'); /* \"c\" */ g();");
  EXPECT_EQ(file.code(), "#define A 1       \nf(      , '\"');           g();");
  EXPECT_THAT(file.strings(), ElementsAre("a//b"));
}

TEST(SourceText, FindsAStatementFromAnyOfItsLines) {
  const SourceText file = c_text("void f() {\n  g(1,\n    2); h();\n  if (x)\n    i();\n}");
  EXPECT_THAT(statements_on(file, 2), ElementsAre("g(1,\n    2);"));
  EXPECT_THAT(statements_on(file, 3), ElementsAre("g(1,\n    2);", "h();"));
  EXPECT_THAT(statements_on(file, 4), ElementsAre("if (x)\n    i();"));
  EXPECT_TRUE(file.lacks_braces(file.statement(file.statements_on(5).front())));
}

TEST(SourceText, LooksIntoALambda) {
  EXPECT_THAT(statements_on(c_text("void f() {\n  on([] {\n    g();\n  });\n}"), 3), ElementsAre("g();"));
}

TEST(SourceText, CountsLinesAsACompilerDoes) {
  const SourceText file = c_text("\xEF\xBB\xBFint a;\r\n\tint b;\rint c;\nint d;");
  EXPECT_THAT(
      (std::array{file.line_text(1), file.line_text(2), file.line_text(3), file.line_text(4), file.line_text(5)}),
      ElementsAre("int a;", "int b;", "int c;", "int d;", ""));
}

// C11 5.1.2.3 lets a compiler drop a loop that has no side effect.
TEST(CompiledSource, KeepsALoopOnlyForWhatItUses) {
  EXPECT_TRUE(has_effect("void f() {\nfor (volatile int i = 0; i < 9; ++i) {}\n}", 2));
  EXPECT_TRUE(has_effect("volatile int i;\nvoid f() {\nfor (i = 0; i < 9; ++i) {}\n}", 3));
  EXPECT_TRUE(has_effect("typedef volatile int V;\nvoid f(V n) {\nwhile (n--) {}\n}", 3));
  EXPECT_TRUE(has_effect("void nop() { asm(\"nop\"); }\nvoid f(int n) {\nwhile (n--) nop();\n}", 3));
  EXPECT_FALSE(has_effect("volatile int i;\nvoid f() {\nfor (int i = 0; i < 9; ++i) {}\n}", 3));
  EXPECT_FALSE(has_effect("void f(int n) { volatile int other; puts(\"asm\");\nwhile (n--) {}\n}", 2));
}

TEST(CompiledSource, FindsTheLoopsWithNoWayOut) {
  CompiledSource source;
  add_text(source,
           "void f() {\nfor (;;) { switch (x) { case 1: break; } }\nwhile (1) { if (x) break; }\n"
           "do { g(); }\nwhile (true);\nwhile (x) {}\nwhile (1) return;\n}");
  std::vector<std::pair<int, int>> lines;
  for (const LineRange& loop : source.endless_loops()) lines.emplace_back(loop.first, loop.last);
  EXPECT_THAT(lines, ElementsAre(std::pair(2, 2), std::pair(4, 5)));
}

TEST(CompiledSource, NamesWhatACallWorksOn) {
  CompiledSource source;
  add_text(source, "void f() { digitalWrite(CS, 0); digitalWrite(LED, g(1, 2)); lcd.print(1); }");
  EXPECT_EQ(source.subject_of_call({"/a.c", 1}, "digitalWrite", 0), "digitalWrite ( CS");
  EXPECT_EQ(source.subject_of_call({"/a.c", 1}, "digitalWrite", 1), "digitalWrite ( LED");
  EXPECT_EQ(source.subject_of_call({"/a.c", 1}, "print", 0), "lcd");
}

TEST(PythonIndex, ReadsWithPythonsOwnParser) {
  const ScratchFolder scratch;
  const std::string text =
      "import panel  # import absent\ndef unused():\n    panel.show('é # no comment')\nwhile True:\n    f(1,\n      "
      "2); g()\n";
  const std::string main = scratch.write("main.py", text);
  const std::string panel = scratch.write("panel.py", "x = 'import absent'");
  const PythonIndex index = index_python({main});
  EXPECT_THAT(index.imports.at(main), ElementsAre("panel"));
  EXPECT_TRUE(index.imports.at(panel).empty());
  EXPECT_FALSE(index.lacks_modules);
  const SourceText file(text, index.syntax.at(main));
  EXPECT_THAT(statements_on(file, 6), ElementsAre("f(1,\n      2)", "g()"));
  EXPECT_THAT(file.strings(), ElementsAre("# no comment"));
  EXPECT_EQ(index.graph.loops.size(), 1);
  for (const CallGraph::Step& step : index.graph.steps) EXPECT_GE(step.lines.front().line, 5);
}

}  // namespace
}  // namespace vfdsim
