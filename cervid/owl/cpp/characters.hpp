// Kinds of ASCII bytes, and the encodings of characters that several syntaxes share.
#pragma once
#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

namespace owl {

constexpr bool is_letter(uint8_t byte) { return uint8_t((byte | 0x20) - 'a') < 26; }
constexpr bool is_digit(uint8_t byte) { return uint8_t(byte - '0') < 10; }
constexpr bool is_alphanumeric(uint8_t byte) { return is_letter(byte) || is_digit(byte); }

inline bool is_digits(std::string_view text) { return !text.empty() && std::all_of(text.begin(), text.end(), is_digit); }

// False if no character has this code.
inline bool append_utf8(unsigned long code, std::string& out) {
    if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return false;
    const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    out.push_back("\x00\xC0\xE0\xF0"[more] | char(code >> 6 * more));
    for (int shift = 6 * more - 6; shift >= 0; shift -= 6) out.push_back(char(0x80 | (code >> shift & 0x3F)));
    return true;
}

template <class Keep>
void append_percent_encoded(std::string_view text, std::string& out, Keep keep) {
    if (std::all_of(text.begin(), text.end(), keep)) return void(out += text);
    for (uint8_t byte : text) {
        if (keep(byte)) out += byte;
        else out += {'%', "0123456789ABCDEF"[byte >> 4], "0123456789ABCDEF"[byte & 15]};
    }
}

}  // namespace owl
