// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-line-reader.h"

#include "text-encoding.h"

#include "ns3/stochastic-input-error.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <stdexcept>
#include <utility>

namespace ns3::stochastic
{
namespace
{

using namespace std::string_view_literals;

constexpr size_t BLOCK = 65536;
constexpr size_t QUOTED_LENGTH = 60;

struct Mark
{
    std::string_view bytes;
    unsigned unit;
    bool bigEndian;
};

/// UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
constexpr std::array<Mark, 5> MARKS{{{"\xff\xfe\0\0"sv, 4, false},
                                     {"\0\0\xfe\xff"sv, 4, true},
                                     {"\xff\xfe"sv, 2, false},
                                     {"\xfe\xff"sv, 2, true},
                                     {"\xef\xbb\xbf"sv, 1, false}}};

void
ReplaceAll(std::string& text, std::string_view from, std::string_view to)
{
    for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, at))
    {
        text.replace(at, from.size(), to);
    }
}

std::string_view
TrimBlanks(std::string_view text)
{
    while (!text.empty() && (text.front() == ' ' || text.front() == '\t'))
    {
        text.remove_prefix(1);
    }
    while (!text.empty() && (text.back() == ' ' || text.back() == '\t'))
    {
        text.remove_suffix(1);
    }
    return text;
}

} // namespace

LineReader::LineReader(const std::string& path)
    : m_file(path, std::ios::binary),
      m_input(m_file),
      m_name(path)
{
    if (!m_file)
    {
        RefuseFile(std::string("cannot open it: ") + std::strerror(errno));
    }
}

LineReader::LineReader(std::istream& input, std::string name)
    : m_input(input),
      m_name(std::move(name))
{
}

void
LineReader::DetectEncoding(std::string_view& bytes)
{
    for (const Mark& mark : MARKS)
    {
        if (bytes.substr(0, mark.bytes.size()) == mark.bytes)
        {
            bytes.remove_prefix(mark.bytes.size());
            m_unit = mark.unit;
            m_bigEndian = mark.bigEndian;
            return;
        }
    }
    // Without a mark, UTF-16 shows by the zero byte in its first character.
    m_unit = bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0) ? 2 : 1;
    m_bigEndian = !bytes.empty() && bytes[0] == 0;
}

bool
LineReader::Fill()
{
    std::string block(BLOCK, '\0');
    m_input.read(block.data(), BLOCK);
    if (m_input.bad())
    {
        RefuseFile(std::string("cannot read it: ") + std::strerror(errno));
    }
    std::string_view bytes(block.data(), m_input.gcount());
    if (m_unit == 0)
    {
        DetectEncoding(bytes);
    }
    if (bytes.size() % m_unit != 0)
    {
        RefuseFile("it ends in the middle of a UTF-" + std::to_string(8 * m_unit) + " character");
    }
    m_position = 0;
    m_text.assign(m_unit == 1 ? bytes : ""sv);
    for (size_t at = 0; m_unit > 1 && at < bytes.size(); at += m_unit)
    {
        char32_t code = 0;
        for (size_t i = 0; i < m_unit; ++i)
        {
            code = code << 8U |
                   static_cast<unsigned char>(bytes[at + (m_bigEndian ? i : m_unit - 1 - i)]);
        }
        AppendUtf8(m_text, code);
    }
    return !m_text.empty();
}

bool
LineReader::Next()
{
    m_line.clear();
    ++m_lineNumber;
    bool ended = false;
    while (!ended && (m_position < m_text.size() || Fill()))
    {
        m_position += std::exchange(m_afterCr, false) && m_text[m_position] == '\n' ? 1 : 0;
        const char* const begin = m_text.data() + m_position;
        const char* const limit = m_text.data() + m_text.size();
        const char* const end =
            std::find_if(begin, limit, [](char c) { return c == '\n' || c == '\r'; });
        m_line.append(begin, end - begin);
        ended = end != limit;
        m_afterCr = ended && *end == '\r';
        m_position += end - begin + (ended ? 1 : 0);
        if (m_line.size() > MAX_LINE)
        {
            Refuse("a line may have at most " + std::to_string(MAX_LINE) + " bytes");
        }
    }
    if (!ended && m_line.empty())
    {
        return false;
    }
    if (std::any_of(m_line.begin(), m_line.end(), [](unsigned char c) {
            return c == 0 || c >= 0x80;
        }))
    {
        if (m_line.find('\0') != std::string::npos)
        {
            Refuse("it has a zero byte, so this is not a text file");
        }
        ReplaceAll(m_line, "\xc2\xa0", " ");
        ReplaceAll(m_line, "\xef\xbb\xbf", ""); // the mark of a file that was appended
    }
    return true;
}

std::string_view
LineReader::GetLine() const
{
    return m_line;
}

uint64_t
LineReader::GetLineNumber() const
{
    return m_lineNumber;
}

void
LineReader::Refuse(const std::string& cause) const
{
    RefuseFile("line " + std::to_string(m_lineNumber) + ", \"" +
               ToValidUtf8(ToOneLine(m_line.substr(0, QUOTED_LENGTH))) +
               (m_line.size() > QUOTED_LENGTH ? "..." : "") + "\": " + cause);
}

void
LineReader::RefuseFile(const std::string& cause) const
{
    throw std::invalid_argument(m_name + ": " + cause);
}

std::string_view
TrimField(std::string_view text)
{
    text = TrimBlanks(text);
    const bool quoted = text.size() >= 2 && text.front() == text.back() &&
                        (text.front() == '"' || text.front() == '\'');
    return quoted ? TrimBlanks(text.substr(1, text.size() - 2)) : text;
}

} // namespace ns3::stochastic
