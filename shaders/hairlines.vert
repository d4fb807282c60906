// A dense swarm as lines. Each frame's row is stored four times: for its three tips, then for its origin.
// That is twice as quick as instancing on a software renderer, which pays for every instance.
#include "swarm.glsl"
#include "view.glsl"

uniform int view;

flat out vec4 colour;     // a line takes it from its last vertex, the tip
out vec3 position_world;  // read back by the tests

void main() {
    int corner = gl_VertexID & 3;
    position_world = swarm_frame() * vec4(equal(ivec3(corner), ivec3(0, 1, 2)), 1.0);
    emit(view, pixel_from_world(view, position_world));
    colour = palette[corner];
}
