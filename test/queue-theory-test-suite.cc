// SPDX-License-Identifier: GPL-2.0-only

#include "checked-suite.h"

#include "ns3/stochastic-queue-theory.h"

#include <cmath>

namespace ns3::stochastic::test
{
namespace
{

void
Reference(Check& check)
{
    check.Near(MmckTheory(1, 2).Get(JOBS_IN_SYSTEM), 1, 1e-15, "L");
    check.Near(MmckTheory(1, 2).Get(JOBS_IN_QUEUE), 0.5, 1e-15, "Lq");
    check.Near(MmckTheory(1, 2).Get(SOJOURN_TIME), 1, 1e-15, "W");
    check.Near(MmckTheory(1, 2).Get(WAITING_TIME), 0.5, 1e-15, "Wq");
    check.Near(MmckTheory(1, 1, 1, 10).Get(JOBS_IN_SYSTEM), 5, 1e-14, "L at rho = 1");
    check.Near(MmckTheory(1, 1, 1, 10).Get(SOJOURN_TIME), 5.5, 1e-14, "W at rho = 1");
    check.Near(MmckTheory(1, 1, 1, 10).Get(LOSS_PROBABILITY), 1.0 / 11, 1e-15, "loss at rho = 1");
    check.Near(MmckTheory(2, 1, 1, 5).Get(JOBS_IN_SYSTEM), 4.0952381, 1e-7, "overloaded L");
    check.Near(MmckTheory(2, 1, 1, 5).Get(SOJOURN_TIME), 4.1612903, 1e-7, "overloaded W");
    check.Near(MmckTheory(2, 1, 1, 5).Get(LOSS_PROBABILITY), 0.5079365, 1e-7, "overloaded loss");
    check.Near(MmckTheory(2, 1, 3, 3).Get(LOSS_PROBABILITY), 0.2105263, 1e-7, "Erlang B");
    check.Near(MmckTheory(2, 1, 3).Get(JOBS_IN_SYSTEM), 2.8888889, 1e-7, "Erlang C");
    check.Near(MmckTheory(2, 1, 3).Get(UTILIZATION), 2.0 / 3, 1e-15, "its utilization");
    const MmckTheory paper(5 / 0.041, 125, 1, 1001);
    check.Near(paper.Get(JOBS_IN_SYSTEM), 40, 1e-6, "the paper's L");
    check.Near(std::sqrt(2 * 40 * 41 * MmckTheory(5 / 0.041, 125).GetCorrelationTime() / 0x1p18),
               0.577,
               1e-3,
               "and one run's deviation");
    check.Near(SolveMg1(1, 0.5, 0.25)[JOBS_IN_SYSTEM], 0.75, 1e-15, "M D 1");
    check.Near(SolveMg1(1, 0.5, 0.5)[WAITING_TIME], 0.5, 1e-15, "M G 1 agrees with M M 1");
}

void
Extremes(Check& check)
{
    // From the balance equations in Python's exact fractions.
    for (const auto& [rate, servers, capacity, jobs, waiting, loss] :
         std::vector<std::tuple<double, uint32_t, uint32_t, double, double, double>>{
             {2990, 3000, 3500, 3126.3635925800218, 138.10564589790746, 0.0005826265277210172},
             {3000, 3000, 3200, 3063.4943252790013, 74.63368059110698, 0.0037131184373685065},
             {5000, 2000, 2100, 2099.3333333333335, 99.33333333333333, 0.6},
             {7, 10, 4, 3.3085877443443885, 0, 0.5273446079508016}})
    {
        const MmckTheory theory(rate, 1, servers, capacity);
        check.Near(theory.Get(JOBS_IN_SYSTEM), jobs, 1e-11 * jobs, "L");
        check.Near(theory.Get(JOBS_IN_QUEUE), waiting, 1e-11 * waiting, "Lq");
        check.Near(theory.Get(LOSS_PROBABILITY), loss, 1e-11 * loss, "loss");
        check.Near(theory.GetProbability(capacity), loss, 1e-11 * loss, "the last state");
    }
    check.Near(MmckTheory(1, 1, 1, 4000000000).Get(JOBS_IN_SYSTEM), 2e9, 1e-3, "a large capacity");
    check.Near(MmckTheory(1 + 1e-13, 1, 1, 1000).Get(JOBS_IN_SYSTEM), 500, 1e-7, "next to rho = 1");
    check.Near(MmckTheory(2, 1, 1, 1000000).Get(JOBS_IN_SYSTEM),
               999999,
               1e-6,
               "overloaded and large");
    check.Near(MmckTheory(5, 1, 4000000000).Get(JOBS_IN_SYSTEM), 5, 1e-13, "servers without end");
    check.True(!MmckTheory(3 / 0.3, 1 / 0.1).Get(JOBS_IN_SYSTEM) && !MmckTheory(3, 1, 2).IsStable(),
               "unstable");
    check.Refuses([] { MmckTheory(0, 1); }, "arrivalRate=0");
}

void
Quantiles(Check& check)
{
    const MmckTheory theory(1, 2);
    check.True(theory.GetQuantile(0.49) == 0 && theory.GetQuantile(0.51) == 1 &&
                   theory.GetQuantile(0.9) == 3,
               "geometric");
    check.Equal(MmckTheory(9, 1, 1, 4).GetQuantile(BELOW_ONE), 4, "within the capacity");
}

const Suite SUITE("stochastic-queue-theory",
                  {{"reference", Reference}, {"extremes", Extremes}, {"quantiles", Quantiles}});

} // namespace
} // namespace ns3::stochastic::test
