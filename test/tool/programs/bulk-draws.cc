// SPDX-License-Identifier: GPL-2.0-only

// Prints draws of one of the module's variables on stream 0: bulk-draws bulk|single COUNT VARIABLE

#include "ns3/generator-random-variable.h"
#include "ns3/pointer.h"

#include <algorithm>
#include <iomanip>
#include <iostream>
#include <vector>

using namespace ns3;

int
main(int /* argc */, char* argv[])
{
    PointerValue pointer;
    pointer.DeserializeFromString(std::string("ns3::") + argv[3], nullptr);
    const auto variable = pointer.Get<GeneratorRandomVariable>();
    variable->SetStream(0);
    std::vector<double> values(std::stoul(argv[2]));
    if (std::string(argv[1]) == "bulk")
    {
        variable->GetValues(values.data(), values.size());
    }
    else
    {
        std::generate(values.begin(), values.end(), [&] { return variable->GetValue(); });
    }
    for (const double value : values)
    {
        std::cout << std::setprecision(17) << value << '\n';
    }
    return 0;
}
