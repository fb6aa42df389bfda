// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-progress.h"

#include <cmath>
#include <iostream>
#include <unistd.h>
#include <utility>

namespace ns3::stochastic
{
namespace
{

constexpr const char* ERASE_LINE = "\r\033[K";

}

Progress::Progress(std::string label)
    : m_label(std::move(label))
{
}

Progress::~Progress()
{
    if (m_lineOpen)
    {
        std::cerr << ERASE_LINE << std::flush;
    }
}

void
Progress::Update(double done)
{
    const double seconds = m_watch.GetSeconds();
    if (seconds < m_nextReport || done <= 0 || done >= 1)
    {
        return;
    }
    // A terminal's line is redrawn often. A log gets a new line, less and less often.
    m_lineOpen = isatty(STDERR_FILENO) != 0;
    m_nextReport = m_lineOpen ? seconds + 0.5 : std::min(seconds * 1.5, seconds + 60);
    std::cerr << (m_lineOpen ? ERASE_LINE : "") << m_label << ": " << static_cast<int>(100 * done)
              << "% after " << std::lround(seconds) << " s" << (m_lineOpen ? "" : "\n")
              << std::flush;
}

} // namespace ns3::stochastic
