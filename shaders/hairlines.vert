// A dense swarm: one vertex for each frame, so that its basis is built once. hairlines.geom draws its axes.
#include "swarm.glsl"

out mat4x3 world_from_frame;

void main() {
    world_from_frame = swarm_frame();
}
