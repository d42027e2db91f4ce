// What a name must be like if it is to be written out again as the same name.
#pragma once
#include <algorithm>
#include <cstdint>
#include <string_view>

namespace owl {

inline bool is_writable_iri(std::string_view iri) {
    return std::none_of(iri.begin(), iri.end(), [](char byte) { return uint8_t(byte) < ' ' || byte == '<' || byte == '>'; });
}

inline bool is_language_tag(std::string_view tag) {
    return std::all_of(tag.begin(), tag.end(), [](char byte) {
        return uint8_t((byte | 0x20) - 'a') < 26 || uint8_t(byte - '0') < 10 || byte == '-' || byte == '_';
    });
}

}  // namespace owl
