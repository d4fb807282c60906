"""An off-screen target."""

from rotascope.render.gl import GL, GraphicsError


class Framebuffer:
    def __init__(self, samples: int = 0) -> None:
        self.id = int(GL.glGenFramebuffers(1))
        self._colour, self._depth = GL.glGenRenderbuffers(2)
        self._samples = min(samples, int(GL.glGetIntegerv(GL.GL_MAX_SAMPLES)))
        self._size = (0, 0)

    def bind(self, width: int, height: int) -> None:
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.id)
        if self._size == (width, height):
            return
        self._size = (0, 0)
        attachments = [(self._colour, GL.GL_RGBA8, GL.GL_COLOR_ATTACHMENT0)]
        attachments.append((self._depth, GL.GL_DEPTH_COMPONENT24, GL.GL_DEPTH_ATTACHMENT))
        for buffer, layout, attachment in attachments:
            GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, buffer)
            GL.glRenderbufferStorageMultisample(GL.GL_RENDERBUFFER, self._samples, layout, width, height)
            GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, attachment, GL.GL_RENDERBUFFER, buffer)
        if GL.glCheckFramebufferStatus(GL.GL_FRAMEBUFFER) != GL.GL_FRAMEBUFFER_COMPLETE:
            raise GraphicsError(f"the driver cannot make a picture of {width}×{height} pixels")
        self._size = (width, height)

    def copy_to(self, target: int, left: int = 0, bottom: int = 0) -> None:
        width, height = self._size
        GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, self.id)
        GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, target)
        place = (left, bottom, left + width, bottom + height)
        GL.glBlitFramebuffer(0, 0, width, height, *place, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, target)
