// Which segment is which stroke, from characters and the segments that drew them. Costs are roughly in nats: the
// cheapest wiring is the likeliest.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "models/glass/forms.h"

namespace vfdsim::deduce {

inline constexpr int kMostSegments = 64;
inline constexpr char32_t kAnyCharacter = 0;

struct Sample {
  char32_t character;
  std::uint64_t segments;
  bool has_point = false;
  float weight = 1;
};

struct Evidence {
  std::vector<Sample> samples;
  std::array<float, kMostSegments> gain{};  // what is saved where a segment is a stroke and no icon

  /// A sample that repeats another says little more.
  void add(const Sample& sample);
};

/// For each of a Fitter's strokes, its segment or kUnwired.
using Assignment = std::array<std::int8_t, kStrokes>;
inline constexpr int kUnwired = -1;

std::uint64_t segments_of(const Assignment& assignment);

class Fitter {
 public:
  /// What a stroke costs that is lit against a form, or dark against it.
  static constexpr float kWrongStroke = 3;

  explicit Fitter(Shape shape);

  Shape shape() const { return shape_; }
  /// Those that draw characters come first, and then the centre, if the shape has one, and the point.
  const std::vector<NamedStroke>& strokes() const { return strokes_; }
  int drawing_strokes() const { return drawing_strokes_; }
  bool knows(char32_t character) const { return candidates_.contains(character); }
  /// For each drawing stroke, how likely a font is to light it. Empty for a character that is not known.
  std::vector<float> chances(char32_t character) const;

  /// How far a sample is from the nearest form of its character.
  float misfit(const Sample& sample, const Assignment& assignment) const;
  /// How unlikely it is that forms of the two characters differ in this many strokes.
  float misfit_of_distance(char32_t one, char32_t other, int strokes_apart) const;
  /// The misfits, and what is odd about the wiring itself.
  float cost(const std::vector<Sample>& samples, const Assignment& assignment) const;

  /// The cheapest wiring that is found, with `restarts` tries to leave a local minimum.
  Assignment fit(const Evidence& evidence, int restarts = 0) const;
  Assignment improve(const Evidence& evidence, Assignment assignment) const;

  /// In sentences: what the evidence leaves open, and which character would settle it.
  std::vector<std::string> doubts(const Evidence& evidence, const Assignment& assignment) const;

  StrokeWires wiring(const Assignment& assignment, int shift = 0) const;

 private:
  struct Candidate {
    std::uint32_t strokes;  // by place in `strokes_`
    bool crosses_centre;
    float cost;
  };

  void add_candidate(char32_t character, std::uint64_t strokes, float cost);
  float oddness(const Assignment& assignment) const;
  float net_cost(const Evidence& evidence, const Assignment& assignment) const;
  Assignment first_guess(const Evidence& evidence) const;
  std::string character_that_tells(int stroke, int other) const;

  Shape shape_;
  std::vector<NamedStroke> strokes_;
  int drawing_strokes_ = 0;
  int centre_ = -1;
  int point_ = 0;
  std::map<char32_t, std::vector<Candidate>> candidates_;
};

}  // namespace vfdsim::deduce
