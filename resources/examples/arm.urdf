<?xml version="1.0"?>
<robot name="arm">
  <link name="base"/>
  <link name="turret"/>
  <link name="upper_arm"/>
  <link name="forearm"/>
  <link name="wrist"/>
  <link name="hand"/>
  <link name="tool"/>
  <link name="left_finger"/>
  <link name="right_finger"/>
  <link name="left_tip"/>
  <link name="right_tip"/>
  <joint name="base_yaw" type="revolute">
    <parent link="base"/><child link="turret"/><origin xyz="0 0 0.12"/><axis xyz="0 0 1"/>
    <limit lower="-3.1" upper="3.1" effort="10" velocity="1"/>
  </joint>
  <joint name="shoulder" type="revolute">
    <parent link="turret"/><child link="upper_arm"/><origin xyz="0 0 0.16"/><axis xyz="0 1 0"/>
    <limit lower="-1.7" upper="1.7" effort="10" velocity="1"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/><child link="forearm"/><origin xyz="0 0 0.48"/><axis xyz="0 1 0"/>
    <limit lower="-2.5" upper="2.5" effort="10" velocity="1"/>
  </joint>
  <joint name="wrist_pitch" type="revolute">
    <parent link="forearm"/><child link="wrist"/><origin xyz="0 0 0.4"/><axis xyz="0 1 0"/>
    <limit lower="-2" upper="2" effort="10" velocity="1"/>
  </joint>
  <joint name="wrist_roll" type="continuous">
    <parent link="wrist"/><child link="hand"/><origin xyz="0 0 0.13"/><axis xyz="0 0 1"/>
  </joint>
  <joint name="palm" type="fixed">
    <parent link="hand"/><child link="tool"/><origin xyz="0 0 0.1"/>
  </joint>
  <joint name="grip" type="prismatic">
    <parent link="tool"/><child link="left_finger"/><origin xyz="0 0.03 0"/><axis xyz="0 1 0"/>
    <limit lower="0" upper="0.06" effort="10" velocity="1"/>
  </joint>
  <joint name="grip_mirror" type="prismatic">
    <parent link="tool"/><child link="right_finger"/><origin xyz="0 -0.03 0"/><axis xyz="0 -1 0"/>
    <limit lower="0" upper="0.06" effort="10" velocity="1"/><mimic joint="grip"/>
  </joint>
  <joint name="left_pad" type="fixed">
    <parent link="left_finger"/><child link="left_tip"/><origin xyz="0 0 0.09"/>
  </joint>
  <joint name="right_pad" type="fixed">
    <parent link="right_finger"/><child link="right_tip"/><origin xyz="0 0 0.09"/>
  </joint>
</robot>
