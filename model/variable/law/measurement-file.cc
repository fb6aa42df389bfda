// SPDX-License-Identifier: GPL-2.0-only

#include "measurement-file.h"

#include "../../support/table-cells.h"
#include "decimal-marks.h"

#include "ns3/stochastic-number-text.h"
#include "ns3/stochastic-words.h"

#include <algorithm>
#include <set>
#include <stdexcept>

namespace ns3::stochastic
{
namespace
{

using Cells = std::vector<std::string>;

constexpr size_t MAX_TITLES = 20;

/// The separator of a list, whose lines are not cut.
constexpr char NONE = '\n';

/// A damaged or lost value, such as "12 ms", "<5", NaN or #N/A, must not pass for a heading.
bool
IsValue(const std::string& cell)
{
    static const std::set<std::string> lost{"nan", "inf", "na", "n/a", "null", "none", "#n/a"};
    const size_t start = cell.find_first_not_of("+-.,<>~ \xe2\x88\x92");
    const bool isFullWidth = cell.rfind("\xef\xbc", 0) == 0;
    return isFullWidth || lost.count(ToLower(cell)) > 0 ||
           (start != std::string::npos && cell[start] >= '0' && cell[start] <= '9') ||
           (cell.size() > 1 && cell[0] == '#' && cell.find(' ') == std::string::npos &&
            (cell.back() == '!' || cell.back() == '?'));
}

/// A # starts a comment, but also a spreadsheet's #N/A.
bool
IsComment(std::string_view text)
{
    return text[0] == '#' && !IsValue(std::string(text.substr(0, text.find_first_of("\t;,\""))));
}

/// Reads the lines of one file in turn: first its titles and headings, and then its rows.
class MeasurementReader
{
  public:
    MeasurementReader(LineReader& reader, const MeasurementSource& source)
        : m_reader(reader),
          m_source(source),
          m_marks(source.decimal)
    {
        const std::string& column = source.column;
        if (column.size() < 5 && column.find_first_not_of("0123456789") == std::string::npos)
        {
            if (!column.empty() && std::stoul(column) == 0)
            {
                throw std::invalid_argument("column=" + column + ": columns are numbered from 1");
            }
            m_index = column.empty() ? 0 : std::stoul(column) - 1;
        }
    }

    Measurements Read()
    {
        while (m_reader.Next())
        {
            const std::string_view line = m_reader.GetLine();
            const size_t start = line.find_first_not_of(" \t;,\"");
            if (start == std::string::npos)
            {
                continue;
            }
            if (IsComment(line.substr(start)))
            {
                // Headings often stand in a comment.
                if (m_separator == 0 && !m_index)
                {
                    FindHeading(line.substr(start + 1));
                }
            }
            else if (m_separator != 0 || StartRows(line))
            {
                ReadRow(line);
            }
        }
        RefuseDoubts();
        return std::move(m_result);
    }

  private:
    static Cells Split(std::string_view line, char separator)
    {
        if (separator == NONE) // spreadsheets pad rows with empty cells
        {
            line = line.substr(0, line.find_last_not_of(" \t;,") + 1);
        }
        return SplitCells(line, separator);
    }

    /// @return whether @p line holds the heading of the column, which is then known
    bool FindHeading(std::string_view line)
    {
        const auto isNamed = [this](const std::string& cell) {
            return ToLower(cell) == ToLower(m_source.column);
        };
        for (const char separator : {NONE, '\t', ';', ',', ' '})
        {
            const Cells cells = Split(line, separator);
            const auto named = std::find_if(cells.begin(), cells.end(), isNamed);
            if (named == cells.end())
            {
                continue;
            }
            if (std::count_if(cells.begin(), cells.end(), isNamed) > 1)
            {
                m_reader.Refuse("several columns have this name; give column= a number");
            }
            m_named = {separator, static_cast<size_t>(named - cells.begin()), cells.size()};
            return true;
        }
        return false;
    }

    /// @return whether @p line is the first row, and then settles the layout
    bool StartRows(std::string_view line)
    {
        if (!m_index)
        {
            return StartNamedRows(line);
        }
        const auto separator = FindRowSeparator(line);
        if (!separator)
        {
            PassOver(line);
            return false;
        }
        const size_t cells = Split(line, *separator).size();
        const size_t headings = *separator == ' ' ? 0 : Split(m_title, *separator).size();
        m_width = headings > 1 ? headings : cells;
        m_separator = *separator;
        if (m_source.column.empty())
        {
            const bool mayBeOneNumber = *separator == ' ' || (*separator == ',' && headings < 2);
            if (cells > 1 && !mayBeOneNumber)
            {
                RefuseTable();
            }
            m_mayBeTwoColumns = m_source.decimal.empty() && m_titles == 0;
            m_separator = NONE;
        }
        // Only the user can tell the heading "delay" from the lost value "timeout".
        if (m_titles > 0)
        {
            m_result.warning = "the text above line " + std::to_string(m_reader.GetLineNumber()) +
                               " was taken for headings, down to \"" + m_title +
                               "\"; if no value is lost there, name the heading with column=, or "
                               "start those lines with #";
        }
        return true;
    }

    /// @return the separator of @p line if it is a row, and nothing if it is a title
    std::optional<char> FindRowSeparator(std::string_view line) const
    {
        const char own = FindSeparator(line);
        const Cells cells = Split(line, own);
        // The words of a title can hold a number, but seldom the first.
        const bool hasValue = *m_index < cells.size() && IsValue(cells[*m_index]) &&
                              (own != ' ' || *m_index == 0 || IsNumber(cells[*m_index]));
        if (hasValue || (!cells.empty() && std::all_of(cells.begin(), cells.end(), IsNumber)))
        {
            return own;
        }
        // Under a row of headings, a number in any column makes a row.
        const char above = FindSeparator(m_title);
        const Cells under = above == ' ' ? Cells() : Split(line, above);
        return std::any_of(under.begin(), under.end(), IsNumber) ? std::optional(above)
                                                                 : std::nullopt;
    }

    bool StartNamedRows(std::string_view line)
    {
        if (FindHeading(line))
        {
            PassOver(line);
            return false;
        }
        // A title may mention the name, so its words are headings only if values come next.
        const Cells cells = m_named ? Split(line, m_named->separator) : Cells();
        if (!m_named ||
            (m_named->separator == ' ' && std::none_of(cells.begin(), cells.end(), IsValue)))
        {
            m_named.reset();
            PassOver(line);
            return false;
        }
        m_separator = m_named->separator;
        m_index = m_named->index;
        m_width = m_named->width;
        return true;
    }

    void PassOver(std::string_view line)
    {
        const Cells cells = Split(line, FindSeparator(line));
        if (std::none_of(cells.begin(), cells.end(), IsNumber) || m_index)
        {
            m_title = line;
        }
        if (++m_titles > MAX_TITLES)
        {
            RefuseDoubts();
        }
    }

    [[noreturn]] void RefuseTable() const
    {
        m_reader.Refuse("a line must hold one number; of several columns, choose one with "
                        "column=NAME or column=NUMBER");
    }

    void ReadRow(std::string_view line)
    {
        if (std::count(line.begin(), line.end(), '"') % 2 != 0)
        {
            m_reader.Refuse("a quote is not closed on this line");
        }
        const Cells cells = Split(line, m_separator);
        if (m_separator != NONE &&
            (m_separator == ' ' ? cells.size() != m_width : cells.size() > m_width))
        {
            m_reader.Refuse("this row has " + std::to_string(cells.size()) +
                            " cells, and the table " + std::to_string(m_width) + " columns");
        }
        if (*m_index >= cells.size() || cells[*m_index].empty())
        {
            m_gap = m_gap == 0 ? m_reader.GetLineNumber() : m_gap; // the column may end here
            return;
        }
        if (*m_index > 0)
        {
            RefuseSummary(cells.front());
            FollowLabels(cells.front());
        }
        if (m_gap != 0)
        {
            m_reader.RefuseFile("line " + std::to_string(m_gap) + " has nothing in column " +
                                m_source.column);
        }
        const std::string& cell = cells[*m_index];
        m_mayBeTwoColumns = m_mayBeTwoColumns && cell.find(',') != std::string::npos &&
                            line.find_first_of("\";") == std::string::npos;
        try
        {
            m_result.values.push_back(m_marks.Read(cell));
        }
        catch (const std::invalid_argument& error)
        {
            const bool mayBeRow =
                m_source.column.empty() && Split(line, FindSeparator(line)).size() > 1;
            m_reader.Refuse(
                error.what() +
                std::string(mayBeRow ? "; of several columns, choose one with column=" : ""));
        }
        if (m_firstMarked.empty() && cell.find_first_of(".,") != std::string::npos)
        {
            m_firstMarked =
                "line " + std::to_string(m_reader.GetLineNumber()) + ", \"" + cell + "\"";
        }
    }

    /// A spreadsheet's total or mean stands under the measurements, and shows by its @p label.
    void RefuseSummary(const std::string& label)
    {
        static const std::set<std::string> sums{"total", "sum", "mean", "average", "avg"};
        const std::string word = ToLower(label.substr(0, label.find_first_of(" :")));
        if (!m_result.values.empty() && (sums.count(word) > 0 || (m_isNumbered && !IsValue(label))))
        {
            m_reader.Refuse("this looks like a summary of the rows above; start it with #");
        }
        m_isNumbered = m_isNumbered && IsValue(label);
    }

    /// Headings can be numbers, as in pandas' ",0". Their row alone then starts with no number.
    void FollowLabels(const std::string& label)
    {
        if (IsValue(label))
        {
            return;
        }
        m_headingRow = 0;
        if (m_result.values.empty() && !m_named)
        {
            const Cells above = Split(m_title, m_separator);
            const bool hasHeading = *m_index < above.size() && !above[*m_index].empty();
            m_headingRow = hasHeading ? 0 : m_reader.GetLineNumber();
        }
    }

    void RefuseDoubts() const
    {
        if (m_result.values.empty())
        {
            const Cells cells = Split(m_title, FindSeparator(m_title));
            const std::string seen = ToOneLine(JoinWords(cells).substr(0, 200));
            m_reader.RefuseFile(
                !m_index && !m_named && m_titles > 0
                    ? "no column is called " + m_source.column + "; the headings are " + seen
                : !m_source.column.empty() ? "column " + m_source.column + " holds no numbers"
                : cells.size() > 1
                    ? "it holds no list of numbers; of several columns, choose one with column="
                    : "it is empty, or holds no numbers");
        }
        if (m_headingRow != 0 && m_result.values.size() > 1)
        {
            m_reader.RefuseFile("line " + std::to_string(m_headingRow) +
                                " looks like a row of headings; start it with #");
        }
        if (m_mayBeTwoColumns)
        {
            m_reader.RefuseFile(m_firstMarked + ": this may be one number or two columns; add "
                                                "decimal=comma or column=NUMBER");
        }
        // Semicolons go with decimal commas.
        if (m_marks.GetDoubtfulMark() == (m_separator == ';' ? '.' : ','))
        {
            m_reader.RefuseFile(m_firstMarked + ": the mark may set off decimals or thousands; add "
                                                "decimal=point or decimal=comma");
        }
    }

    struct Heading
    {
        char separator;
        size_t index;
        size_t width;
    };

    LineReader& m_reader;
    const MeasurementSource& m_source;
    DecimalMarks m_marks;
    Measurements m_result;
    std::optional<Heading> m_named; //!< the last line with the column's name, before the rows
    std::optional<size_t> m_index;  //!< of the column, from 0, once it is known
    char m_separator{0};            //!< 0 before the first row
    size_t m_width{0};              //!< the columns of the table
    size_t m_titles{0};             //!< the lines of text above the rows
    std::string m_title;            //!< the last of them
    uint64_t m_gap{0};              //!< the first line without a value, or 0
    uint64_t m_headingRow{0};       //!< the first row, if no other lacks a leading number; or 0
    std::string m_firstMarked;      //!< names the first value with a point or a comma
    bool m_isNumbered{true};        //!< whether every row has begun with a number
    bool m_mayBeTwoColumns{false};  //!< whether every line has been like 1,5, under no heading
};

} // namespace

Measurements
ReadMeasurements(LineReader& reader, const MeasurementSource& source)
{
    return MeasurementReader(reader, source).Read();
}

} // namespace ns3::stochastic
