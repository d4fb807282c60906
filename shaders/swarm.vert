// A sparse swarm: one instance of a mesh for each frame.
#include "swarm.glsl"
#include "view.glsl"
#include "light.glsl"

layout(location = 0) in vec3 position_body;
layout(location = 1) in vec3 normal_body;
layout(location = 2) in vec4 stretch_and_ink;

uniform int view;

out vec4 colour;

void main() {
    mat4x3 world_from_body = swarm_frame();
    emit(view, pixel_from_world(view, world_from_body * vec4(position_body, 1.0)));
    vec3 normal_view = view_from_world(view, vec4(world_from_body * vec4(normal_body / shape.w, 0.0), 0.0));
    colour = vec4(lit(palette[int(stretch_and_ink.w)].rgb, normal_view), 1.0);
}
