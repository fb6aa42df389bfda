// SPDX-License-Identifier: GPL-2.0-only

#include "record.h"

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <iomanip>
#include <unistd.h>

namespace ns3::probe
{

Record::Record(const char* kind)
{
    m_line.imbue(std::locale::classic());
    m_line << std::setprecision(17) << R"({"kind":")" << kind << R"(","process":)" << getpid();
}

Record&
Record::Add(const char* name, double number)
{
    m_line << ",\"" << name << "\":";
    Put(number);
    return *this;
}

Record&
Record::Add(const char* name, const std::string& text)
{
    m_line << ",\"" << name << "\":";
    Put(text);
    return *this;
}

void
Record::Put(double number)
{
    if (std::isfinite(number))
    {
        m_line << number;
    }
    else
    {
        m_line << "NaN";
    }
}

void
Record::Put(const std::string& text)
{
    m_line << '"';
    for (const char letter : text)
    {
        if (static_cast<unsigned char>(letter) < ' ' || letter == '"' || letter == '\\')
        {
            m_line << "\\u00" << letter / 16 << "0123456789abcdef"[letter % 16];
        }
        else
        {
            m_line << letter;
        }
    }
    m_line << '"';
}

void
Record::Write()
{
    // One call of write() keeps the lines of several processes apart.
    const std::string line = m_line.str() + "}\n";
    const char* directory = std::getenv("STOCHASTIC_TRACE");
    const std::string name = std::string(directory ? directory : "") + "/probe-records";
    const int file = open(name.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
    if (write(file, line.data(), line.size()) != static_cast<ssize_t>(line.size()))
    {
        std::perror("stochastic: cannot write what was measured");
        _exit(2);
    }
    close(file);
}

void
Record::WriteAndQuit()
{
    Write();
    _exit(2);
}

} // namespace ns3::probe
