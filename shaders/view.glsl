// Projects into one view's part of the canvas, as picture/camera.py does, and clips to it.
#include "frame.glsl"

out float gl_ClipDistance[4];

// Depth is kept for this many view radii on either side of the centre.
const float DEPTH_RANGE = 5.0;

vec3 view_from_world(int view, vec4 point_world) {
    return vec3(
        dot(views[view].rows[0], point_world),
        dot(views[view].rows[1], point_world),
        dot(views[view].rows[2], point_world));
}

// Homogeneous: divide by w for pixels in xy, and view radii towards the eye in z.
vec4 pixel_from_world(int view, vec3 point_world) {
    vec3 point_view = view_from_world(view, vec4(point_world, 1.0));
    vec4 lens = views[view].lens;
    float w = 1.0 - lens.w * point_view.z;
    return vec4(lens.xy * w + lens.z * vec2(point_view.x, -point_view.y), point_view.z * views[view].extent.x, w);
}

void emit(int view, vec4 pixel) {
    vec4 inside = (pixel.xyxy - views[view].bounds * pixel.w) * vec4(1.0, 1.0, -1.0, -1.0);
    gl_ClipDistance[0] = inside.x;
    gl_ClipDistance[1] = inside.y;
    gl_ClipDistance[2] = inside.z;
    gl_ClipDistance[3] = inside.w;
    gl_Position = vec4((2.0 * pixel.xy / canvas.xy - pixel.w) * vec2(1.0, -1.0), -pixel.z / DEPTH_RANGE, pixel.w);
}
