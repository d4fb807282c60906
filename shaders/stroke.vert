// A line, an arc or a helix as a triangle strip, with no vertex data.
#include "sweep.glsl"
#include "ribbon.glsl"

void main() {
    int view = int(centre_and_view.w);
    float s = float(gl_VertexID >> 1) / float(segments);
    vec3 velocity;
    vec3 point_world = sweep_point(s, velocity);
    vec4 pixel = pixel_from_world(view, point_world);
    vec2 direction = screen_direction(pixel, pixel_from_world(view, point_world + velocity));
    along = vec2(s * extra.x, (2.0 * s - 1.0) * extra.y);
    float side = float(gl_VertexID & 1) * 2.0 - 1.0;
    emit_ribbon(view, pixel, direction, side, travel_and_width.w, int(start_and_ink.w), rotvec_and_alpha.w);
}
