// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-words.h"

#include <iomanip>
#include <sstream>

namespace ns3::stochastic
{

std::string
TrimSpaces(const std::string& text)
{
    const auto first = text.find_first_not_of(' ');
    return first == std::string::npos ? ""
                                      : text.substr(first, text.find_last_not_of(' ') - first + 1);
}

std::vector<std::string>
SplitAtCommas(const std::string& text)
{
    std::vector<std::string> pieces;
    for (size_t start = 0; start <= text.size();)
    {
        const size_t end = std::min(text.find(',', start), text.size());
        pieces.push_back(TrimSpaces(text.substr(start, end - start)));
        start = end + 1;
    }
    return pieces;
}

std::string
JoinWords(const std::vector<std::string>& words)
{
    std::string text;
    for (const auto& word : words)
    {
        text += (&word == words.data() ? "" : ", ") + word;
    }
    return text;
}

std::string
ToLower(std::string text)
{
    for (char& c : text)
    {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return text;
}

std::string
ToOneLine(const std::string& text)
{
    std::ostringstream line;
    for (const char c : text)
    {
        const unsigned code = static_cast<unsigned char>(c);
        if (code < ' ' || code == 0x7f)
        {
            line << "\\x" << std::hex << std::setw(2) << std::setfill('0') << code;
        }
        else
        {
            line << c;
        }
    }
    return line.str();
}

} // namespace ns3::stochastic
