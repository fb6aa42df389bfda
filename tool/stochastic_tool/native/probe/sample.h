// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_SAMPLE_H
#define STOCHASTIC_SAMPLE_H

#include "adaptive-histogram.h"
#include "record.h"

#include <memory>

namespace ns3::probe
{

/// Values, kept for their percentiles: the first few as they are, the others in a histogram.
class Sample
{
  public:
    /// @param value finite
    void Add(double value)
    {
        if (m_first.size() < FIRST_VALUES)
        {
            m_first.push_back(value);
            return;
        }
        if (!m_histogram)
        {
            m_histogram = std::make_unique<stochastic::AdaptiveHistogram>(BITS);
        }
        m_histogram->Add(value, 1);
    }

    bool IsEmpty() const
    {
        return m_first.empty();
    }

    /// Adds the fields "values" and "bins".
    Record& AddTo(Record& record) const
    {
        std::vector<double> bins;
        if (m_histogram)
        {
            for (const auto& bin : m_histogram->GetSortedBins())
            {
                bins.insert(bins.end(), {bin.low, bin.high - bin.low, bin.weight, bin.atLow});
            }
        }
        return record.Add("values", m_first).Add("bins", bins);
    }

  private:
    static constexpr size_t FIRST_VALUES = 256; //!< a short connection needs no histogram
    static constexpr unsigned BITS = 11;        //!< every connection of every run is stored

    std::vector<double> m_first;
    std::unique_ptr<stochastic::AdaptiveHistogram> m_histogram;
};

} // namespace ns3::probe

#endif // STOCHASTIC_SAMPLE_H
