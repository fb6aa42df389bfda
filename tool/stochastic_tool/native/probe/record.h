// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_RECORD_H
#define STOCHASTIC_RECORD_H

#include <cstdint>
#include <sstream>
#include <string>
#include <vector>

namespace ns3::probe
{

/// One line of JSON for the tool. native/records.py describes the kinds.
class Record
{
  public:
    explicit Record(const char* kind);

    Record& Add(const char* name, double number);
    Record& Add(const char* name, const std::string& text);

    template <typename Item>
    Record& Add(const char* name, const std::vector<Item>& items)
    {
        m_line << ",\"" << name << "\":[";
        for (size_t i = 0; i < items.size(); ++i)
        {
            m_line << (i == 0 ? "" : ",");
            Put(items[i]);
        }
        m_line << ']';
        return *this;
    }

    void Write();

    /// Writes it, and ends the program.
    [[noreturn]] void WriteAndQuit();

  private:
    void Put(double number);
    void Put(const std::string& text);

    std::ostringstream m_line;
};

} // namespace ns3::probe

#endif // STOCHASTIC_RECORD_H
