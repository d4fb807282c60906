// Widens a curve into a strip of even width on screen, since core profiles draw no wide lines.
// The strip is a pixel wider than the stroke, and stroke.frag fades that margin, so it is smooth without multisampling.
#include "view.glsl"

out vec4 colour;
noperspective out vec2 across;  // pixels from the centre line, and the half width
out vec2 along;                 // in dashes, and from −1 to 1 where the ends fade

vec2 screen_direction(vec4 from_pixel, vec4 to_pixel) {
    vec2 direction = to_pixel.xy * from_pixel.w - from_pixel.xy * to_pixel.w;
    return direction * inversesqrt(max(dot(direction, direction), 1e-20));
}

void emit_ribbon(int view, vec4 pixel, vec2 direction, float side, float width_points, int ink, float alpha) {
    float half_width = 0.5 * width_points * canvas.z;
    across = vec2(side * (half_width + 0.75), half_width);
    pixel.xy += across.x * vec2(-direction.y, direction.x) * pixel.w;
    // What is behind the centre is fainter, which tells the far side of a ring from the near one.
    alpha *= mix(0.55, 1.0, smoothstep(-0.5, 0.1, pixel.z));
    colour = vec4(palette[ink].rgb * alpha, alpha);
    emit(view, pixel);
}
