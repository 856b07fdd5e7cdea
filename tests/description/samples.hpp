#pragma once

#include <string_view>

// One small file of each format, for an invented vendor.

namespace fieldlens::test::sample {

constexpr std::string_view gsd = R"(; Acme's remote I/O
#Profibus_DP
Vendor_Name = "Acme; Sons"   ; the semicolon in quotes starts no comment
Model_Name  = "Rack"
Ident_Number = 0x0A0B
PrmText = 1
Text(0) = "fast"
Text(1) = "slow"
EndPrmText
ExtUserPrmData = 7 "Filter"
Bit(0) 0 0-1
Prm_Text_Ref = 1
EndExtUserPrmData
Ext_User_Prm_Data_Const(0) = 0x00
Unit_Diag_Bit(1) = "Fan stopped"
Unit_Diag_Area = 8-11
Value(3) = "DC supply low"
Unit_Diag_Area_End
Channel_Diag(17) = "Fuse blown"
Module = "Switches" 0x10
1
Ext_Module_Prm_Data_Len = 1
Ext_User_Prm_Data_Const(0) = 0x20
Ext_User_Prm_Data_Ref(0) = 7
EndModule
Module = "Light barriers" 0x10
Ext_Module_Prm_Data_Len = 1
Ext_User_Prm_Data_Const(0) = 0x40
EndModule
Module = "Oil pressure" \
  0x50
EndModule
)";

constexpr std::string_view gsdml = R"(<?xml version="1.0" encoding="iso-8859-1"?>
<ISO15745Profile><ProfileBody>
<DeviceIdentity VendorID="0x0ACE" DeviceID="0x0001"><VendorName Value="Acme"/></DeviceIdentity>
<DeviceFunction><Family MainFamily="Drives" ProductFamily="Spinner"/></DeviceFunction>
<ApplicationProcess><DeviceAccessPointList/>
<ModuleList>
<ModuleItem ModuleIdentNumber="0x10"><ModuleInfo><Name TextId="M1"/></ModuleInfo>
<VirtualSubmoduleList><VirtualSubmoduleItem SubmoduleIdentNumber="1"><IOData>
<Input><DataItem DataType="Unsigned16" TextId="Z"/><DataItem DataType="Integer16" TextId="T"/></Input>
<Output><DataItem DataType="Unsigned16" TextId="S"/><DataItem DataType="N2" TextId="N"/></Output>
</IOData></VirtualSubmoduleItem></VirtualSubmoduleList></ModuleItem>
<ModuleItem ModuleIdentNumber="0x20"><ModuleInfo><Name TextId="M2"/></ModuleInfo>
<VirtualSubmoduleList><VirtualSubmoduleItem SubmoduleIdentNumber="1"><IOData>
<Input><DataItem DataType="Float32" TextId="none"/></Input>
</IOData></VirtualSubmoduleItem></VirtualSubmoduleList></ModuleItem>
</ModuleList>
<ChannelDiagList><ChannelDiagItem ErrorType="257"><Name TextId="E"/>
<ExtChannelDiagList><ExtChannelDiagItem ErrorType="2"><Name TextId="X"/></ExtChannelDiagItem>
</ExtChannelDiagList></ChannelDiagItem></ChannelDiagList>
<ExternalTextList><PrimaryLanguage>
<Text TextId="M1" Value="Speed &amp; torque"/><Text TextId="M2" Value="Temperature"/>
<Text TextId="Z" Value="Status word ZSW1"/><Text TextId="T" Value="Torque"/>
<Text TextId="S" Value="STW1"/><Text TextId="N" Value="NSOLL_A"/>
<Text TextId="E" Value="Drive fault"/><Text TextId="X" Value="Motor too hot;&#10;Value: {1:d}"/>
</PrimaryLanguage></ExternalTextList>
</ApplicationProcess></ProfileBody></ISO15745Profile>
)";

constexpr std::string_view eds = R"([FileInfo]
FileName=spinner.eds
[DeviceInfo]
VendorName=Acme
VendorNumber=0xACE
ProductName=Spinner 2
ProductNumber=2
[1000]
ParameterName=Device type
DataType=0x0007
DefaultValue=0x00010192
[1400sub1]
DefaultValue=$NODEID+0x200
[1600sub0]
DefaultValue=1
[1600sub1]
DefaultValue=0x60400010
[1800sub1]
DefaultValue=$NodeID + 0x180
[1A00sub0]
DefaultValue=2
[1a00SUB1]
DefaultValue=0x20000108
[1A00sub2]
DefaultValue=0x60410010 ; status
[2000]
ParameterName=Temperature
ObjectType=8
DataType=2
AccessType=ro
CompactSubObj=2
[2000Name]
1=Heat sink
[6040]
ParameterName=Controlword
DataType=6
[6041]
ParameterName=Statusword
DataType=6
)";

/// Makes `eds` a DCF for node 9, whose TPDO 1 has left the predefined COB-IDs.
constexpr std::string_view dcf_ending = R"([DeviceComissioning]
NodeID=9
[1800sub1]
ParameterValue=0x6A0
)";

constexpr std::string_view cip_eds = R"($ Acme's valve
[File]
  DescText = "A $ in quotes; and a semicolon";
[Device]
  VendCode = 2766; VendName = "Acme"; ProdType = 43; ProdCode = 3;
  ProdName = "Valve " "block";
[Device Classification]
  Class1 = DeviceNet;
[IO_Info]
  PollInfo = 0x0001, 1, 1;
  Input1 = 3, 0, 0x0001, "Inputs", 6, "20 04 24 65 30 03", "";
[Params]
  Param1 = 0, 6, "20 64 24 01 30 05", 0x0054, 0xC3, 2, $ scaled, read-only, with decimals
    "Pressure", "bar", "", -100, 1000, 0,
    5, 1, 1, 0, ,,,, 2;
  Param2 = 0, , , 0x0002, 0xC6, 1, "Position", "", "", 0, 1, 0, ,,,, ,,,, ;
  Enum2 = 0, "closed", 1, "open";
[Assembly]
  Assem1 = "Inputs", "20 04 24 65 30 03", 3, 0, , ,
    16, Param1,
    4, ,
    4, Param2;
)";

constexpr std::string_view ethercat_pdos = R"(
<RxPdo Sm="2"><Index>#x1600</Index><Name>Command</Name>
<Entry><Index>#x6040</Index><SubIndex>0</SubIndex><BitLen>16</BitLen><Name>Cw</Name><DataType>UINT</DataType></Entry></RxPdo>
<TxPdo Sm="3"><Index>#x1a00</Index><Name>State</Name>
<Entry><Index>#x6041</Index><SubIndex>0</SubIndex><BitLen>16</BitLen><Name>Sw</Name><DataType>UINT</DataType></Entry></TxPdo>
<TxPdo Sm="3"><Index>#x1a01</Index><Name><![CDATA[Cooling]]></Name>
<Entry><Index>#x2000</Index><SubIndex>1</SubIndex><BitLen>8</BitLen><Name>Air</Name><DataType>SINT</DataType></Entry>
<Entry><Index>0</Index><BitLen>8</BitLen></Entry></TxPdo>
)";

constexpr std::string_view xdc = R"(<ISO15745ProfileContainer xmlns:p="urn:x">
<ISO15745Profile><ProfileBody><DeviceIdentity><vendorName>Acme</vendorName>
<productName>Stepper</productName></DeviceIdentity></ProfileBody></ISO15745Profile>
<ISO15745Profile><ProfileBody><ApplicationLayers><p:ObjectList>
<Object index="1A00" name="Mapping">
<SubObject subIndex="00" dataType="0005" defaultValue="0" actualValue="1"/>
<SubObject subIndex="01" dataType="001B" actualValue="0x0010000800002000"/></Object>
<Object index="2000" name="Steps" dataType="0003" accessType="ro"/>
</p:ObjectList></ApplicationLayers>
<NetworkManagement><deviceCommissioning nodeID="4"/></NetworkManagement>
</ProfileBody></ISO15745Profile></ISO15745ProfileContainer>
)";

constexpr std::string_view register_map =
    R"(register,name,type,word order,scale,unit,role,profile,values
40001,Command,,,,,control_word,cia402,
40011,State,,,,,status_word,,
40012,Speed,int32,low first,0.1,rpm,speed_actual,,
30001,"Energy, total",float32,CDAB,,kWh,,,
40101,Stop mode,uint16,,,,,,0 = coast; 1 = ramp
)";

}  // namespace fieldlens::test::sample
