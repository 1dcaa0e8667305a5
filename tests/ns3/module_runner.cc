/* ns-3's test runner, for the suite of contrib/ssk. */
#include <ns3/test.h>

int main(int argc, char **argv)
{
    return ns3::TestRunner::Run(argc, argv);
}
