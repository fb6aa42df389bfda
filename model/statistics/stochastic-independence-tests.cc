// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-independence-tests.h"

#include "sample-checks.h"
#include "stochastic-distributions.h"

namespace ns3::stochastic
{
namespace
{

TestResult
JudgeZ(double z, size_t terms)
{
    TestResult result;
    result.statistic = z;
    result.pValue = 2 * NormalCdf(-std::abs(z));
    if (terms < 50)
    {
        result.warning = "it rests on fewer than 50 terms, so the p-value is only rough";
    }
    return result;
}

} // namespace

uint64_t
CountRunsUpDown(const std::vector<double>& values)
{
    RequireSample("the runs test", values, 3);
    uint64_t runs = 1;
    for (size_t i = 2; i < values.size(); ++i)
    {
        runs += (values[i] > values[i - 1]) != (values[i - 1] > values[i - 2]) ? 1 : 0;
    }
    return runs;
}

TestResult
RunsUpDownTest(const std::vector<double>& values)
{
    const auto runs = static_cast<double>(CountRunsUpDown(values));
    const auto n = static_cast<double>(values.size());
    return JudgeZ((runs - (2 * n - 1) / 3) / std::sqrt((16 * n - 29) / 90), values.size());
}

TestResult
AutocorrelationTest(const std::vector<double>& uniforms, size_t lag)
{
    RequireUniforms("the autocorrelation test", uniforms, 2);
    if (lag == 0 || lag >= uniforms.size())
    {
        throw std::invalid_argument("lag=" + std::to_string(lag) + ": must be from 1 to " +
                                    std::to_string(uniforms.size() - 1));
    }
    const size_t products = (uniforms.size() - 1) / lag;
    double sum = 0;
    for (size_t k = 0; k < products; ++k)
    {
        sum += uniforms[k * lag] * uniforms[(k + 1) * lag] - 0.25;
    }
    return JudgeZ(12 * sum / std::sqrt(13 * static_cast<double>(products - 1) + 7), products);
}

} // namespace ns3::stochastic
