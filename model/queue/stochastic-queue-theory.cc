// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-queue-theory.h"

#include "ns3/stochastic-input-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::stochastic
{
namespace
{

constexpr double ALMOST_FULL_LOAD = 1 - 1e-12;

/// The sums of r^j and of j r^j over j = 0 to count - 1.
struct GeometricSums
{
    double plain{0};
    double weighted{0};
};

GeometricSums
SumGeometric(double r, double count)
{
    if (std::isinf(count))
    {
        return {1 / (1 - r), r / ((1 - r) * (1 - r))};
    }
    GeometricSums sums;
    double done = 0;
    for (int bit = 32; bit >= 0; --bit)
    {
        const double shift = std::pow(r, done);
        sums = {sums.plain * (1 + shift),
                sums.weighted + shift * (sums.weighted + done * sums.plain)};
        done *= 2;
        if ((static_cast<uint64_t>(count) >> bit) & 1U)
        {
            sums.plain += std::pow(r, done);
            sums.weighted += done * std::pow(r, done);
            ++done;
        }
    }
    return sums;
}

void
RequireRate(const char* name, double value)
{
    if (!std::isfinite(value) || value <= 0)
    {
        ReportBadValue(name, value, "a finite number above 0");
    }
}

} // namespace

MmckTheory::MmckTheory(double arrivalRate, double serviceRate, uint32_t servers, uint32_t capacity)
    : m_serviceRate(serviceRate),
      m_offered(arrivalRate / serviceRate),
      m_servers(servers),
      m_capacity(capacity == 0 ? HUGE_VAL : capacity),
      m_usable(std::min(m_servers, m_capacity))
{
    RequireRate("arrivalRate", arrivalRate);
    RequireRate("serviceRate", serviceRate);
    RequireRate("arrivalRate/serviceRate", m_offered);
    if (servers == 0)
    {
        ReportBadValue("servers", 0, "at least 1");
    }
    if (!IsStable())
    {
        return;
    }

    // States with a free server, outwards from the likeliest until they no longer count.
    double accepting = 0;
    double busy = 0;
    const double likeliest = std::min(std::floor(m_offered), m_usable - 1);
    for (const double step : {-1.0, 1.0})
    {
        double n = step < 0 ? likeliest : likeliest + 1;
        double weight = std::exp(GetLogWeight(n));
        while (n >= 0 && n < m_usable && weight > 1e-300)
        {
            accepting += weight;
            busy += n * weight;
            weight *= step < 0 ? n / m_offered : m_offered / (n + 1);
            n += step;
        }
    }

    // States with all servers busy and room to wait, summed from the heavier end; then the full.
    const double places = m_capacity - m_usable;
    const double rho = m_offered / m_usable;
    const GeometricSums tail = SumGeometric(rho > 1 ? 1 / rho : rho, places);
    const double heaviest =
        places == 0 ? 0 : std::exp(GetLogWeight(rho > 1 ? m_capacity - 1 : m_usable));
    const double full = capacity == 0 ? 0 : std::exp(GetLogWeight(m_capacity));
    double waiting =
        heaviest * (rho > 1 ? (places - 1) * tail.plain - tail.weighted : tail.weighted);
    waiting += capacity == 0 ? 0 : places * full;
    accepting += heaviest * tail.plain;
    busy += m_usable * (heaviest * tail.plain + full);
    m_total = accepting + full;

    const double throughput = arrivalRate * accepting;
    m_values = {(busy + waiting) / m_total,
                waiting / m_total,
                (busy + waiting) / throughput,
                waiting / throughput,
                busy / m_total / m_servers,
                full / m_total};
}

double
MmckTheory::GetLogWeight(double jobs) const
{
    const double likeliest = m_offered > m_usable ? m_capacity : std::floor(m_offered);
    // Long double, since the logarithms of large factorials nearly cancel.
    const long double served = std::min(jobs, m_usable);
    const long double servedThere = std::min(likeliest, m_usable);
    const auto head = (served - servedThere) * std::log(static_cast<long double>(m_offered)) -
                      (std::lgamma(served + 1) - std::lgamma(servedThere + 1));
    return static_cast<double>(head + ((jobs - served) - (likeliest - servedThere)) *
                                          std::log(m_offered / m_usable));
}

double
MmckTheory::GetLoad() const
{
    return m_offered / m_servers;
}

bool
MmckTheory::IsStable() const
{
    return std::isfinite(m_capacity) || GetLoad() < ALMOST_FULL_LOAD;
}

std::optional<double>
MmckTheory::Get(QueueMetric metric) const
{
    return IsStable() ? std::optional(m_values.at(metric)) : std::nullopt;
}

double
MmckTheory::GetProbability(uint64_t jobs) const
{
    const auto n = static_cast<double>(jobs);
    return IsStable() && n <= m_capacity ? std::exp(GetLogWeight(n)) / m_total : 0;
}

uint32_t
MmckTheory::GetQuantile(double u) const
{
    if (!IsStable())
    {
        ReportBadValue("load",
                       GetLoad(),
                       "below 1 for the queue to have a stationary distribution");
    }
    double sum = 0;
    for (uint32_t jobs = 0;; ++jobs)
    {
        const double before = sum;
        sum += GetProbability(jobs);
        if (sum > u || jobs >= m_capacity || (sum == before && sum > 0.5))
        {
            return jobs;
        }
    }
}

double
MmckTheory::GetCorrelationTime() const
{
    // A wall at the capacity cuts long excursions short, as it does for a diffusion.
    const double rho = m_offered / m_usable;
    const double width = m_capacity - m_usable + std::sqrt(m_usable) + 1;
    const double pull = (1 - rho) * (1 - rho) + 2 * rho * std::pow(M_PI / width, 2);
    return std::max(1.0, (1 + rho) / (m_usable * pull)) / m_serviceRate;
}

PerMetric<std::optional<double>>
SolveMg1(double arrivalRate, double mean, double meanSquare)
{
    RequireRate("arrivalRate", arrivalRate);
    RequireRate("mean", mean);
    RequireRate("meanSquare", meanSquare);
    const double rho = arrivalRate * mean;
    if (rho >= ALMOST_FULL_LOAD)
    {
        return {};
    }
    const double wait = arrivalRate * meanSquare / (2 * (1 - rho));
    return {arrivalRate * (wait + mean), arrivalRate * wait, wait + mean, wait, rho, 0.0};
}

} // namespace ns3::stochastic
