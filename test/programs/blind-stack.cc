// SPDX-License-Identifier: GPL-2.0-only

// Sets bad values in a program whose call stack the module cannot see.

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/inverse-exponential-random-variable.h"

#include <iostream>
#include <unwind.h>

using namespace ns3;

/// Takes the place of the compiler's own.
extern "C" _Unwind_Reason_Code
// NOLINTNEXTLINE(bugprone-reserved-identifier)
_Unwind_Backtrace(_Unwind_Trace_Fn /* visit */, void* /* argument */)
{
    return _URC_END_OF_STACK;
}

int
main()
{
    const auto variable = CreateObject<InverseExponentialRandomVariable>();
    const DoubleValue bad(-1);
    std::cout << variable->SetAttributeFailSafe("Mean", bad) << ' '
              << Config::SetDefaultFailSafe("ns3::InverseExponentialRandomVariable::Mean", bad)
              << ' ' << variable->GetMean() << std::endl;
    variable->SetAttribute("Mean", bad);
    return 0;
}
