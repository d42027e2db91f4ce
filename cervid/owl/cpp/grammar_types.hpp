// The row types of the generated grammar.hpp. vocabulary.py explains the fields.
#pragma once
#include <cstdint>
#include <string_view>

namespace owl {

enum class Kind : uint8_t;
enum class Order : uint8_t { list, set, bag };

struct KindInfo {
    std::string_view name;
    char sort;
    const char* pattern;
    Order order;
};

struct SlotInfo {
    char letter;
    const char* description;
    Kind name_kind;
    std::string_view sorts;
    bool takes_anonymous, takes_literal;
};

struct StandardPrefix {
    std::string_view name, iri;
};

}  // namespace owl
