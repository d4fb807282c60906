// A polyline as a triangle strip. Each point is stored twice, and the attributes read the buffer at three offsets.
#include "ribbon.glsl"

layout(location = 0) in vec4 before;  // w is 0 where a point is not joined to the one before it
layout(location = 1) in vec4 here;
layout(location = 2) in vec4 after;

uniform vec4 style;  // ink, width, alpha, view

void main() {
    int view = int(style.w);
    vec4 pixel = pixel_from_world(view, here.xyz);
    vec2 direction = screen_direction(pixel_from_world(view, before.xyz), pixel_from_world(view, after.xyz));
    along = vec2(0.0);
    // At a break the strip has no width, so what crosses the gap covers nothing.
    float side = (float(gl_VertexID & 1) * 2.0 - 1.0) * here.w * after.w;
    emit_ribbon(view, pixel, direction, side, style.y, int(style.x), style.z);
}
