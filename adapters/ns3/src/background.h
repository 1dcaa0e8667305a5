/* The frames under a receiver's floor, as noise. Their energy is summed over a window of time, and
 * a receiver meets the mean power of the last whole window. Each window is as long as all before
 * it, up to 128 frames, so that a run has a figure from its first frames on. */
#ifndef SSK_NS3_BACKGROUND_H
#define SSK_NS3_BACKGROUND_H

#include <ssk/models/radio.h>

#include <functional>
#include <memory>
#include <vector>

namespace ns3
{

/* The radios that one sender reaches under their floors. They are visited once in a window, and not
 * for each frame. */
struct SskWeakLinks {
    std::vector<double> powersW;                  /* By receiver, and 0 for any other radio; */
    std::function<std::vector<double>()> measure; /* or this gives them, to save the memory. */
    double loadNs = 0;                            /* In the open window. */
};

class SskBackground
{
  public:
    /* Returns the receiver's number. */
    size_t AddReceiver();

    /* As a frame starts. Returns its load: the time for which it counts at the sender's power. */
    double NoteFrame(const ssk_frame &frame, const ssk_mac_config &mac);
    /* A frame has reached one receiver, or several. */
    void Add(size_t receiver, int64_t sentNs, double powerW, double loadNs);
    void Add(const std::shared_ptr<SskWeakLinks> &links, double loadNs);

    double GetPowerW(size_t receiver, int64_t nowNs);

  private:
    void AdvanceTo(int64_t nowNs);
    void CloseWindow();

    std::vector<double> m_openNj;   /* Each receiver's energy in the open window, */
    std::vector<double> m_closedNj; /* and in the last whole one. */
    std::vector<std::shared_ptr<SskWeakLinks>> m_pending;
    bool m_hasFrames = false; /* The open window has. */
    int64_t m_firstNs = 0;
    int64_t m_startNs = 0;
    int64_t m_lengthNs = 0; /* 0 before the first frame. */
    int64_t m_closedLengthNs = 1;
    int64_t m_longestFrameNs = 0;
};

} // namespace ns3
#endif
