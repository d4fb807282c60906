// Three lines from one frame of a dense swarm.
#include "view.glsl"

layout(points) in;
layout(line_strip, max_vertices = 6) out;

in mat4x3 world_from_frame[];
uniform int view;
out vec4 colour;

void main() {
    vec3 origin_world = world_from_frame[0][3];
    vec4 origin = pixel_from_world(view, origin_world);
    for (int axis = 0; axis < 3; axis++) {
        colour = palette[axis];
        emit(view, origin);
        EmitVertex();
        colour = palette[axis];
        emit(view, pixel_from_world(view, origin_world + world_from_frame[0][axis]));
        EmitVertex();
        EndPrimitive();
    }
}
