// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-number-file.h"

#include "column-picker.h"

#include "ns3/stochastic-number-text.h"
#include "ns3/stochastic-words.h"

#include <algorithm>

namespace ns3::stochastic
{
namespace
{

/// Spreadsheets pad rows with empty cells.
std::string_view
TrimRow(std::string_view line)
{
    constexpr std::string_view PADDING = " \t;,";
    line.remove_suffix(line.size() - (line.find_last_not_of(PADDING) + 1));
    return TrimField(line);
}

/// A damaged number such as 0.5x, "about 0.5" or nan must not pass for a heading.
bool
IsHeading(const std::string& text)
{
    const std::string lower = ToLower(text);
    const std::string word = lower.substr(0, lower.find_first_of(" \t"));
    for (const char* missing : {"nan", "inf", "infinity", "na", "n/a", "null", "none"})
    {
        if (lower == missing)
        {
            return false;
        }
    }
    const size_t lastWord = lower.find_last_of(" \t") + 1;
    const bool isFraction =
        lower.compare(lastWord, 2, "0.") == 0 || lower.compare(lastWord, 2, "0,") == 0;
    const bool isFullWidth = lower.rfind("\xef\xbc", 0) == 0;
    if (isFraction || isFullWidth)
    {
        return false;
    }
    const bool startsLikeNumber = lower.find_first_of("0123456789+-.,") == 0;
    const bool isCountOfWords =
        word.find_first_not_of("0123456789") == std::string::npos && word.size() > 1 &&
        lower.find_first_of("abcdefghijklmnopqrstuvwxyz") != std::string::npos;
    return !startsLikeNumber || isCountOfWords;
}

/// A # starts a comment, but also a spreadsheet's #N/A or #DIV/0!, which stands for a lost value.
bool
IsComment(const std::string& text)
{
    return text[0] == '#' && text != "#N/A" &&
           (text.find(' ') != std::string::npos || (text.back() != '!' && text.back() != '?'));
}

} // namespace

NumberFile
ReadNumberFile(LineReader& reader, size_t most, const std::string& column)
{
    auto picker = column.empty() ? std::nullopt : std::optional(ColumnPicker(column));
    const std::string pickOne = "of a table, pick one column with --column";
    NumberFile file;
    std::string text;
    char decimalMark = 0;
    while (file.values.size() < most && reader.Next())
    {
        text = TrimRow(reader.GetLine());
        if (text.empty() || IsComment(text))
        {
            continue;
        }
        if (picker)
        {
            const auto cell = picker->Pick(reader);
            if (!cell)
            {
                continue;
            }
            text = *cell;
        }
        const size_t mark = text.find_first_of(".,");
        const char markHere = mark == std::string::npos ? decimalMark : text[mark];
        std::string number = text;
        std::replace(number.begin(), number.end(), ',', '.');
        const auto value = ParseDecimal(number);
        if (!value && !picker && file.values.empty() && file.warnings.size() < MAX_HEADING_LINES &&
            text[0] != '#' && IsHeading(text))
        {
            file.warnings.push_back("line " + std::to_string(reader.GetLineNumber()) +
                                    " was taken for a heading: " + text);
            continue;
        }
        if (!value)
        {
            const bool several = text.find_first_of(" \t;") != std::string::npos ||
                                 std::count(number.begin(), number.end(), '.') > 1;
            reader.Refuse(several && !picker
                              ? "a line must hold one number and nothing else; " + pickOne
                              : "this is not a number");
        }
        if (decimalMark != 0 && markHere != decimalMark)
        {
            reader.Refuse("the file mixes decimal points and commas");
        }
        decimalMark = markHere;
        if (*value < 0 || *value > 1)
        {
            reader.Refuse(
                markHere == ','
                    ? "a value must lie in [0, 1], and a comma is read as a decimal mark" +
                          (picker ? "" : "; " + pickOne)
                    : "a value must lie in [0, 1]");
        }
        file.values.push_back(*value);
    }
    if (file.values.empty())
    {
        reader.RefuseFile("it is empty, or holds no numbers");
    }
    return file;
}

} // namespace ns3::stochastic
