// What GCC and its linker say, as data.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vfdsim {

struct CompilerError {
  enum class Kind {
    kUnknownName,
    kUnknownMember,
    kIncompleteType,
    kLacksSemicolon,
    kSyntax,
    kOther,
  };

  Kind kind = Kind::kOther;
  std::size_t token = 0;
  std::string name;   // that is unknown
  std::string owner;  // the class that lacks the member
};

/// Of a PrunedText's probe. One within the platform's templates is put at the token that used them.
std::vector<CompilerError> errors_of_probe(std::string_view messages);

struct UndefinedSymbol {
  std::string owner;  // its class or namespace, if it has one
  std::string name;   // empty for a class's table of virtual functions
};

std::vector<UndefinedSymbol> undefined_symbols(std::string_view messages);

}  // namespace vfdsim
