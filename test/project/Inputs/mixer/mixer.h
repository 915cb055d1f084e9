#include <map>
#include <memory>
#include <string>
#include <vector>

class Source {
public:
  virtual ~Source() = default;
  virtual unsigned char sample(int time) const = 0;
};

class Saw : public Source {
public:
  explicit Saw(int step) : step(step) {}
  unsigned char sample(int time) const override;

private:
  const int step : 5;
};

class Mixer {
public:
  explicit Mixer(const float &volume) : volume(volume) {}
  void add(const std::string &name, std::unique_ptr<Source> source, unsigned turn);
  std::vector<float> render(int length, const std::string &name);

private:
  const float &volume;
  std::vector<std::unique_ptr<Source>> sources;
  std::map<int, unsigned> turns;
  std::vector<std::string> names;
};
