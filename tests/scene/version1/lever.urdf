<robot name="lever">
  <link name="stand"/><link name="bar"/><link name="tip"/>
  <joint name="hinge" type="continuous"><parent link="stand"/><child link="bar"/><origin xyz="0 0 1"/></joint>
  <joint name="end" type="fixed"><parent link="bar"/><child link="tip"/><origin xyz="0 1 0"/></joint>
</robot>
