// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_LINE_READER_H
#define STOCHASTIC_LINE_READER_H

/**
 * @file
 * @ingroup stochastic-support
 * @internal Serves the module's own programs.
 */

#include <cstdint>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-support
 * Reads a user's text file line by line, however it was saved: UTF-8, UTF-16 or UTF-32, with or
 * without a byte-order mark, and with LF, CRLF or CR. Memory does not grow with the file, which
 * may be a pipe.
 * @internal Serves the module's own programs.
 */
class LineReader
{
  public:
    /// The longest line, in bytes.
    static constexpr size_t MAX_LINE = 4096;

    /// Opens the file at @p path, or throws std::invalid_argument.
    explicit LineReader(const std::string& path);

    /// Reads from @p input, and calls it @p name in errors.
    LineReader(std::istream& input, std::string name);

    /// Moves to the next line. @return false at the end
    bool Next();

    /// @return the line in UTF-8, without its end; no-break spaces have become spaces
    std::string_view GetLine() const;

    /// @return the line's number, from 1
    uint64_t GetLineNumber() const;

    /// Throws std::invalid_argument with the file, the line, its text and the @p cause.
    [[noreturn]] void Refuse(const std::string& cause) const;

    /// Throws std::invalid_argument with the file and a @p cause that concerns all of it.
    [[noreturn]] void RefuseFile(const std::string& cause) const;

  private:
    /// Reads and decodes the next block into m_text. @return false at the end
    bool Fill();

    /// Sets the encoding from the first @p bytes, and drops their byte-order mark.
    void DetectEncoding(std::string_view& bytes);

    std::ifstream m_file;     //!< if the reader opened it
    std::istream& m_input;    //!< the bytes
    std::string m_name;       //!< for errors
    unsigned m_unit{0};       //!< bytes in a code unit; 0 before the first block
    bool m_bigEndian{false};  //!< of those units
    std::string m_text;       //!< the decoded block
    size_t m_position{0};     //!< how much of it has been used
    bool m_afterCr{false};    //!< whether a LF now only completes a CRLF
    std::string m_line;       //!< see GetLine()
    uint64_t m_lineNumber{0}; //!< see GetLineNumber()
};

/// @return the text without spaces and tabs at its ends, nor a pair of quotes round it
std::string_view TrimField(std::string_view text);

} // namespace ns3::stochastic

#endif // STOCHASTIC_LINE_READER_H
