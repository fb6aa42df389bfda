// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_COURSE_H
#define STOCHASTIC_COURSE_H

#include "record.h"

#include <algorithm>
#include <cstdint>
#include <vector>

namespace ns3::probe
{

/**
 * The width of the intervals into which a simulation's time is cut. It grows with the run, through
 * 1, 5, 10, 50, ... time steps, so each interval lies within one of every greater width.
 */
class Grid
{
  public:
    /// @return the width, now that a course has reached @p time
    int64_t Reach(int64_t time)
    {
        m_origin = std::min(m_origin, time);
        while ((time - m_origin) / MAX_INTERVALS >= m_width)
        {
            m_width *= m_isPowerOfTen ? 5 : 2;
            m_isPowerOfTen = !m_isPowerOfTen;
        }
        return m_width;
    }

  private:
    static constexpr int64_t MAX_INTERVALS = 500;

    int64_t m_origin{INT64_MAX};
    int64_t m_width{1};
    bool m_isPowerOfTen{true};
};

/// The sum of an amount in each interval of a grid.
class Course
{
  public:
    void Add(Grid& grid, int64_t time, double amount)
    {
        Widen(grid.Reach(time));
        GetSum(time / m_width) += amount;
    }

    /// Adds @p rate for each time step from @p start to before @p end.
    void Spread(Grid& grid, int64_t start, int64_t end, double rate)
    {
        grid.Reach(start);
        Widen(grid.Reach(end));
        while (start < end)
        {
            const int64_t length = std::min(m_width - start % m_width, end - start);
            GetSum(start / m_width) += rate * static_cast<double>(length);
            start += length;
        }
    }

    /// @return the width, the number of the first interval, and the sums
    std::vector<double> List() const
    {
        std::vector<double> numbers{static_cast<double>(m_width), static_cast<double>(m_first)};
        numbers.insert(numbers.end(), m_sums.begin(), m_sums.end());
        return numbers;
    }

  private:
    double& GetSum(int64_t interval)
    {
        if (m_sums.empty() || interval < m_first)
        {
            m_sums.insert(m_sums.begin(), m_sums.empty() ? 1 : m_first - interval, 0);
            m_first = interval;
        }
        const auto index = static_cast<size_t>(interval - m_first);
        if (index >= m_sums.size())
        {
            m_sums.resize(index + 1);
        }
        return m_sums[index];
    }

    void Widen(int64_t width)
    {
        if (width != m_width)
        {
            Course wider;
            wider.m_width = width;
            for (size_t i = 0; i < m_sums.size(); ++i)
            {
                wider.GetSum((m_first + static_cast<int64_t>(i)) / (width / m_width)) += m_sums[i];
            }
            *this = std::move(wider);
        }
    }

    int64_t m_width{1};
    int64_t m_first{0};
    std::vector<double> m_sums;
};

} // namespace ns3::probe

#endif // STOCHASTIC_COURSE_H
