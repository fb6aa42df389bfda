// SPDX-License-Identifier: GPL-2.0-only

#include "sample-judgement.h"

#include <cmath>
#include <map>

namespace ns3::stochastic
{

SampleJudgement::SampleJudgement(const std::vector<double>& values)
{
    std::map<double, size_t> counts;
    size_t most = 0;
    for (size_t i = 0; i < values.size(); ++i)
    {
        if (!std::isfinite(values[i]))
        {
            missing.push_back(i);
        }
        else if (++counts[values[i]] > most)
        {
            ++most;
            usual = values[i];
        }
    }
    const size_t unusual = values.size() - missing.size() - most;
    constant = most > 1 && unusual == 0;
    rare = unusual > 0 && unusual < most && unusual < LEAST_UNUSUAL;
}

} // namespace ns3::stochastic
