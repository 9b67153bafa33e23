#include "models/glass/forms.h"

#include <algorithm>

#include "sim/base/text.h"
#include "sim/chip/font.h"

namespace vfdsim {
namespace {

// A line has a character and its forms, the commonest first. Those after "~" are makeshifts, and are read only where
// nothing else is. Otherwise the earlier line is read, so digits come first.
constexpr std::string_view kSevenSegmentForms = R"(0 abcdef
1 bc
2 abdeg
3 abcdg
4 bcfg
5 acdfg
6 acdefg ~ cdefg
7 abc abcf
8 abcdefg
9 abcdfg abcfg
A abcefg
a abcdeg
b cdefg
B abcdefg
C adef
c deg
d bcdeg
D abcdef
E adefg
e abdefg
F aefg
G acdef ~ acdefg
g abcdfg
H bcefg
h cefg
I ef bc
i c e
J bcde bcd ~ abcd
j cd
K acefg ~ bcefg
L def
l ~ ef bc
N abcef
n ceg
M ace ~ abcef aceg
m ~ ce
O abcdef
o cdeg
P abefg
q abcfg
Q ~ abdfg
r eg
R ~ abef abcefg aef
S acdfg ~ acdf
t defg
T ~ abc aef
U bcdef
u cde
V bcdef ~ bfg
v cde
W bdf ~ bcdef bdfg bcdefg
X bcefg
y bcdfg
Y ~ bcfg
Z abdeg ~ abde
- g
_ d
= dg
? abeg
] abcd
[ adef
) abcd
( adef
" bf
' b f
° abfg
^ abf
/ beg
\ cfg)";

// What 14 and 16 segments add to those.
constexpr std::string_view kStarburstForms = R"(0 abcdef abcdefjk
1 bc bcj il ~ dhil a1dil
2 abdeg abdg2k
3 abcdg abcdg2 acdg2j acdgj
4 bcfg fgil
5 acdfg adfg1m
7 abc ajk ajl abcf
A abcefg bcg2jk
B abcdg2il abcdgil ~ adefg1jm acdefg1j acdefgj cdefg
D abcdil ~ bcdeg
E adefg adefg1
F aefg aefg1
G acdefg2
I adil il
J bcde bcd ~ abcde ad1eil
K efg1jm ~ ijlm efjm
M bcefhj ~ bcefhjl abcefil
N bcefhm ~ ceg
Q abcdefm ~ abcfg
R abefgm abefg2m ~ eg
S acdfg acdg2h ~ adfg1m adhm
T ail ~ defg
V efjk bchm ~ hj
W bcefkm ~ bcdefil bcdefl bcefikm
X hjkm
Y bcdfg hjl bfgl ~ hjk bcfg
Z adjk adgjk
a deg1l d1eg1l deg1m
b defg1m d1efg1l
c deg d1eg1
d bcdg2k bcd2g2l
e deg1k d1eg1k
f gjl a2gil aefg1
g bcdg2j abcdg2h a1d1fg1il
h efg1l
i l
j eik d1eil
k ijlm
l ef il
m cegl
n eg1l eg1m
o cdeg d1eg1l
p efg1h a1efg1i
q bcg2j a1fg1il
r eg1
s dg2m a1d1fg1l
t defg1 d1efg1 ~ gil
u cde d1el
v ek cm
w cekm
x hjkm
y bcdg2i bcd2g2i cdm bcdg2h
z dg1k d1g1k
+ gil
* ghijklm hijklm ghjkm
/ jk
\ hm
< jm g1jm
> hk g2hk
( jm
) hk
[ adef a2d2il
] abcd a1d1il
{ adg1hk a2d2g1il
} adg2jm a1d1g2il
$ acdfgil
# bcdgil
% cfjk cfghijklm a1cd2fgijkl
& adeg1him a1deg1him adeg1hjm
@ abdefg2i abcdeg1
? abg2l
' i j
" bi fi
, k
; ik
` h
^ km
| il
! ~ bc)";

std::uint64_t parse_form(std::string_view names) {
  std::uint64_t strokes = 0;
  while (!names.empty()) {
    const std::size_t length = names.size() > 1 && names[1] <= '2' ? 2 : 1;
    strokes |= strokes_named(names.substr(0, length), Shape::kSixteenSegment);
    names.remove_prefix(length);
  }
  return strokes;
}

std::vector<Form> parse_forms(std::string_view table) {
  std::vector<Form> forms;
  for (const std::string_view line : split(table, '\n')) {
    const std::vector<std::string_view> words = split_words(line);
    bool is_makeshift = false;
    for (std::size_t at = 1; at < words.size(); ++at) {
      is_makeshift = is_makeshift || words[at] == "~";
      const Form::Use use = is_makeshift ? Form::Use::kMakeshift : at == 1 ? Form::Use::kCommonest : Form::Use::kCommon;
      if (words[at] != "~") forms.push_back({from_utf8(words[0])[0], parse_form(words[at]), use});
    }
  }
  return forms;
}

bool is_makeshift(const Form& form) { return form.use == Form::Use::kMakeshift; }

/// Seven strokes draw most letters in one case only, which then serves for both.
void add_other_case(std::vector<Form>& forms) {
  for (std::size_t at = 0, count = forms.size(); at < count; ++at) {
    const Form form = forms[at];
    if (is_letter(form.character) && form.character != U'l')
      forms.push_back({in_other_case(form.character), form.strokes, Form::Use::kMakeshift});
  }
}

std::vector<Form> make_forms(Shape shape) {
  std::vector<Form> forms = parse_forms(kSevenSegmentForms);
  if (shape == Shape::kSevenSegment) {
    add_other_case(forms);
    std::ranges::stable_sort(forms, {}, is_makeshift);
    return forms;
  }
  std::vector<Form> finer = parse_forms(kStarburstForms);
  const std::vector<NamedStroke> strokes = strokes_of(shape);
  std::erase_if(finer, [&](const Form& form) {
    return std::ranges::any_of(strokes, [&](const NamedStroke& stroke) {
      return (form.strokes & stroke.strokes) != 0 && (~form.strokes & stroke.strokes) != 0;
    });
  });
  // With strokes to spare, no font draws X as H or B as 8.
  std::erase_if(forms, [](const Form& form) {
    return (is_makeshift(form) && !is_numeral(form.character)) ||
           std::u32string_view(U"BDKMVWXZ/\\").find(form.character) != std::u32string::npos;
  });
  for (Form& form : forms) {
    if (!is_makeshift(form) && std::ranges::count(finer, form.character, &Form::character) > 0)
      form.use = Form::Use::kCommon;
  }
  finer.insert(finer.end(), forms.begin(), forms.end());
  std::ranges::stable_sort(finer, {}, [](const Form& form) {
    return is_makeshift(form)           ? 4
           : is_numeral(form.character) ? 0
           : is_capital(form.character) ? 1
           : is_letter(form.character)  ? 2
                                        : 3;
  });
  return finer;
}

}  // namespace

std::span<const Form> usual_forms(Shape shape) {
  if (shape == Shape::kSevenSegment) {
    static const std::vector<Form> kSeven = make_forms(shape);
    return kSeven;
  }
  static const std::vector<Form> kFourteen = make_forms(Shape::kFourteenSegment);
  static const std::vector<Form> kSixteen = make_forms(Shape::kSixteenSegment);
  return shape == Shape::kFourteenSegment ? kFourteen : kSixteen;
}

std::uint64_t strokes_lit(std::uint64_t segments, const StrokeWires& wiring) {
  std::uint64_t strokes = 0;
  for (const StrokeWire& wire : wiring) strokes |= (segments & bit_of(wire.segment)) != 0 ? wire.strokes : 0;
  return strokes;
}

std::u32string read_strokes(std::uint64_t lit, Shape shape, const StrokeWires& wiring, std::span<const Form> own) {
  if ((lit & kCharacterStrokes) == 0) return (lit & bit_of(kCentre)) != 0 ? U" ." : U" ";
  lit &= kCharacterStrokes;
  if (shape != Shape::kSevenSegment && lit == kCharacterStrokes) return {kAllLitCharacter};
  const auto lights_as_much = [&](const Form& form) {
    std::uint64_t segments = 0;
    for (const StrokeWire& wire : wiring) segments |= (form.strokes & wire.strokes) != 0 ? bit_of(wire.segment) : 0;
    return (strokes_lit(segments, wiring) & kCharacterStrokes) == lit;
  };
  std::u32string exact;
  std::u32string tied;
  for (const std::span<const Form> forms : {own, usual_forms(shape)}) {
    for (const Form& form : forms) {
      if (form.strokes == lit) {
        exact += form.character;
      } else if ((form.strokes & ~lit) == 0 && lights_as_much(form)) {
        tied += form.character;
      }
    }
  }
  exact += tied;
  return exact.empty() ? std::u32string{kUnnamedCharacter} : exact;
}

}  // namespace vfdsim
