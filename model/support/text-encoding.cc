// SPDX-License-Identifier: GPL-2.0-only

#include "text-encoding.h"

#include <array>

namespace ns3::stochastic
{
namespace
{

constexpr char32_t REPLACEMENT = 0xfffd;

bool
IsSurrogate(char32_t code)
{
    return code >= 0xd800 && code < 0xe000;
}

/// @return the length of the character at @p at, or 0 if there is none
size_t
MeasureCharacter(const std::string& text, size_t at)
{
    const auto lead = static_cast<unsigned char>(text[at]);
    if (lead < 0xc0 || lead > 0xf4)
    {
        return lead < 0x80 ? 1 : 0;
    }
    const size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    char32_t code = lead & (0x7fU >> length);
    for (size_t i = at + 1; i < at + length; ++i)
    {
        if (i >= text.size() || (text[i] & 0xc0) != 0x80)
        {
            return 0;
        }
        code = (code << 6U) | (text[i] & 0x3f);
    }
    constexpr std::array<char32_t, 3> LEAST{0x80, 0x800, 0x10000};
    return code >= LEAST[length - 2] && code <= 0x10ffff && !IsSurrogate(code) ? length : 0;
}

} // namespace

std::string
ToValidUtf8(const std::string& text)
{
    std::string valid;
    for (size_t at = 0; at < text.size();)
    {
        const size_t length = MeasureCharacter(text, at);
        if (length == 0)
        {
            AppendUtf8(valid, REPLACEMENT);
        }
        valid.append(text, at, length);
        at += length == 0 ? 1 : length;
    }
    return valid;
}

void
AppendUtf8(std::string& text, char32_t code)
{
    code = code > 0xffff || IsSurrogate(code) ? REPLACEMENT : code;
    const auto byte = [](char32_t bits) { return static_cast<char>(bits); };
    if (code < 0x80)
    {
        text += byte(code);
    }
    else if (code < 0x800)
    {
        text += {byte(0xc0 | code >> 6), byte(0x80 | (code & 0x3f))};
    }
    else
    {
        text +=
            {byte(0xe0 | code >> 12), byte(0x80 | (code >> 6 & 0x3f)), byte(0x80 | (code & 0x3f))};
    }
}

} // namespace ns3::stochastic
