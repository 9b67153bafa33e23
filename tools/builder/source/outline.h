// The declarations and statements of preprocessed C or C++, told apart by their punctuation alone. So it also reads
// code whose types are unknown.
#pragma once

#include <optional>

#include "tools/builder/source/tokens.h"

namespace vfdsim {

/// Places are indexes of tokens, and a range leaves out its end.
struct Piece {
  enum class Kind {
    kScope,        // the whole file, a namespace, or extern "C" { }
    kClass,        // with whatever is declared after its brace
    kFunction,     // with its body
    kInitializer,  // in a constructor's list, with the colon or comma before it
    kSimple,       // a declaration or a statement, up to its semicolon
    kBlock,
    kControl,  // if, while, for, do, switch or try, with what it governs
    kLabel,
  };
  struct Declarator {
    std::size_t name;
    std::size_t value = 0, value_end = 0;  // what follows its =
  };

  Kind kind;
  std::size_t begin, end;
  std::size_t parent;                // index of a piece; the first, which is the file, is its own
  bool is_statement = false;         // it lies in a function's body
  std::size_t body = 0;              // the opening brace of a class or function
  std::string_view owner;            // of a member, or of A::f: its class
  std::vector<Declarator> declared;  // first a function's or class's own name
};

class Outline {
 public:
  explicit Outline(Tokens tokens);

  const Tokens& tokens() const { return tokens_; }
  /// Outer ones come before those in them.
  const std::vector<Piece>& pieces() const { return pieces_; }

  /// Beyond either end it is empty.
  const Token& token(std::size_t at) const;
  /// The innermost.
  const Piece& piece_at(std::size_t token) const { return pieces_[piece_of_token_.at(token)]; }
  const Piece& parent_of(const Piece& piece) const { return pieces_[piece.parent]; }
  /// The innermost of that kind which is or holds `piece`; or null.
  const Piece* around(const Piece& piece, Piece::Kind kind) const;
  /// Empty if it declares nothing.
  std::string_view name_of(const Piece& piece) const;
  /// Where the bracket that opens there closes.
  std::size_t closing(std::size_t opening) const { return closings_.at(opening); }
  /// Whether it is a name that follows no dot or arrow.
  bool is_free_name(std::size_t at) const { return token(at).is_name() && !token(at - 1).is_one_of(". ->"); }

 private:
  class Parser;

  Tokens tokens_;
  std::vector<std::size_t> closings_;
  std::vector<Piece> pieces_;
  std::vector<std::size_t> piece_of_token_;
};

}  // namespace vfdsim
