// A Manhattan network in doubles, behind the text protocol of `exactmmn grade`.
// In each direction it joins two terminals by a path with one bend, unless a third lies between
// them. The network is valid, but far from the shortest.
//
//   c++ -O2 -o solver double_solver.cpp
//   exactmmn grade cases --floats --protocol text -- ./solver
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <iostream>
#include <vector>

struct Point { double x, y; };

double cross(Point p, Point q) { return p.x * q.y - p.y * q.x; }

// Coordinates that differ by no more than the noise are a tie, and a tie counts as "before".
bool before(double a, double b, double noise) { return a <= b + noise; }

void serve_direction(const std::vector<Point>& terminals, Point u, Point v) {
    std::vector<Point> placed;  // each terminal is x * u + y * v
    double noise = 0;
    for (Point t : terminals) {
        Point p = {cross(t, v) / cross(u, v), cross(u, t) / cross(u, v)};
        noise = std::max({noise, 1e-14 * std::abs(p.x), 1e-14 * std::abs(p.y)});
        placed.push_back(p);
    }
    auto precedes = [&](const Point& p, const Point& q) {
        return &p != &q && before(p.x, q.x, noise) && before(p.y, q.y, noise);
    };
    auto write = [&](Point p, Point q) {  // 17 digits lose nothing of a double
        std::printf("%.17g %.17g %.17g %.17g\n", p.x * u.x + p.y * v.x, p.x * u.y + p.y * v.y,
                    q.x * u.x + q.y * v.x, q.x * u.y + q.y * v.y);
    };
    for (const Point& p : placed) {
        for (const Point& q : placed) {
            auto between = [&](const Point& r) { return precedes(p, r) && precedes(r, q); };
            if (precedes(p, q) && std::none_of(placed.begin(), placed.end(), between)) {
                write(p, {q.x, p.y});
                write({q.x, p.y}, q);
            }
        }
    }
}

int main() {
    int vertices = 0, count = 0, direction = -1;
    std::cin >> vertices >> count >> direction;
    std::vector<Point> ball(vertices), terminals(count);
    for (Point& b : ball) std::cin >> b.x >> b.y;
    for (Point& t : terminals) std::cin >> t.x >> t.y;
    if (!std::cin) {
        std::cerr << "expected decimal numbers; grade me with --floats --protocol text\n";
        return 1;
    }
    for (int k = 0; k < vertices / 2; ++k) {
        if (direction < 0 || k == direction) serve_direction(terminals, ball[k], ball[k + 1]);
    }
}
