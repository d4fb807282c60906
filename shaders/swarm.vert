// Many small frames. Each is a slerp between its own two ends, so animating them changes only a uniform.
#include "basis.glsl"
#include "view.glsl"
#include "light.glsl"

layout(location = 0) in vec3 position_body;
layout(location = 1) in vec3 normal_body;
layout(location = 2) in vec4 stretch_and_ink;
layout(location = 3) in vec4 start;
layout(location = 4) in vec4 end;
layout(location = 5) in vec4 place;  // position, and the slerp's fraction at time 1

uniform vec4 shape;  // offset in the frame's own axes, scale
uniform float time;
uniform int view;

out vec4 colour;

void main() {
    mat3 world_from_body = basis_from_slerp(start, end, place.w * time);
    emit(view, pixel_from_world(view, place.xyz + world_from_body * (shape.xyz + shape.w * position_body)));
    vec3 normal_view = view_from_world(view, vec4(world_from_body * normal_body, 0.0));
    colour = vec4(lit(palette[int(stretch_and_ink.w)].rgb, normal_view), 1.0);
}
