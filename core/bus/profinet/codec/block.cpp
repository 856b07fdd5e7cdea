#include "fieldlens/bus/profinet/codec/block.hpp"

namespace fieldlens::profinet {
namespace {

/// The standard's names, as engineering tools and device logs show them.
constexpr auto block_types = std::to_array<NamedValue>({
    {0x0001, "AlarmNotificationHigh"},
    {0x0002, "AlarmNotificationLow"},
    {0x0008, "IODWriteReqHeader"},
    {0x0009, "IODReadReqHeader"},
    {0x0010, "DiagnosisData"},
    {0x0012, "ExpectedIdentificationData"},
    {0x0013, "RealIdentificationData"},
    {0x0014, "SubstituteValue"},
    {0x0015, "RecordInputDataObjectElement"},
    {0x0016, "RecordOutputDataObjectElement"},
    {0x0018, "ARData"},
    {0x0019, "LogBookData"},
    {0x001A, "APIData"},
    {0x0020, "I&M0"},
    {0x0021, "I&M1"},
    {0x0022, "I&M2"},
    {0x0023, "I&M3"},
    {0x0024, "I&M4"},
    {0x0025, "I&M5"},
    {0x0030, "I&M0FilterDataSubmodule"},
    {0x0031, "I&M0FilterDataModule"},
    {0x0032, "I&M0FilterDataDevice"},
    {0x0101, "ARBlockReq"},
    {0x0102, "IOCRBlockReq"},
    {0x0103, "AlarmCRBlockReq"},
    {0x0104, "ExpectedSubmoduleBlockReq"},
    {0x0105, "PrmServerBlockReq"},
    {0x0106, "MCRBlockReq"},
    {0x0107, "ARRPCBlockReq"},
    {0x0108, "ARVendorBlockReq"},
    {0x0109, "IRInfoBlock"},
    {0x010A, "SRInfoBlock"},
    {0x010B, "ARFSUBlock"},
    {0x010C, "RSInfoBlock"},
    {0x0110, "PrmEndReq"},
    {0x0111, "PlugPrmEndReq"},
    {0x0112, "ApplicationReadyReq"},
    {0x0113, "PlugApplicationReadyReq"},
    {0x0114, "ReleaseBlockReq"},
    {0x0116, "ReadyForCompanionReq"},
    {0x0117, "ReadyForRTClass3Req"},
    {0x0118, "PrmBeginReq"},
    {0x0119, "SubmoduleListBlock"},
    {0x0200, "PDPortDataCheck"},
    {0x0202, "PDPortDataAdjust"},
    {0x0203, "PDSyncData"},
    {0x0204, "IsochronousModeData"},
    {0x0205, "PDIRData"},
    {0x020A, "CheckPeers"},
    {0x020B, "CheckLineDelay"},
    {0x020C, "CheckMAUType"},
    {0x020F, "PDPortDataReal"},
    {0x0211, "PDInterfaceMrpDataAdjust"},
    {0x0212, "PDInterfaceMrpDataReal"},
    {0x0213, "PDInterfaceMrpDataCheck"},
    {0x0214, "PDPortMrpDataAdjust"},
    {0x0215, "PDPortMrpDataReal"},
    {0x021C, "CheckLinkState"},
    {0x021E, "CheckSyncDifference"},
    {0x021F, "CheckMAUTypeDifference"},
    {0x0220, "PDPortFODataReal"},
    {0x022A, "PDIRSubframeData"},
    {0x0230, "PDNCDataCheck"},
    {0x0240, "PDInterfaceDataReal"},
    {0x0250, "PDInterfaceAdjust"},
    {0x0251, "PDPortStatistic"},
    {0x0400, "MultipleBlockHeader"},
    {0x0401, "COContainerContent"},
    {0x0608, "PDInterfaceFSUDataAdjust"},
    {0x0609, "ARFSUDataAdjust"},
    {0x0F00, "MaintenanceItem"},
    {0x8001, "AlarmAckHigh"},
    {0x8002, "AlarmAckLow"},
    {0x8008, "IODWriteResHeader"},
    {0x8009, "IODReadResHeader"},
    {0x8101, "ARBlockRes"},
    {0x8102, "IOCRBlockRes"},
    {0x8103, "AlarmCRBlockRes"},
    {0x8104, "ModuleDiffBlock"},
    {0x8105, "PrmServerBlockRes"},
    {0x8106, "ARServerBlockRes"},
    {0x8107, "ARRPCBlockRes"},
    {0x8108, "ARVendorBlockRes"},
    {0x8110, "PrmEndRes"},
    {0x8111, "PlugPrmEndRes"},
    {0x8112, "ApplicationReadyRes"},
    {0x8113, "PlugApplicationReadyRes"},
    {0x8114, "ReleaseBlockRes"},
    {0x8116, "ReadyForCompanionRes"},
    {0x8117, "ReadyForRTClass3Res"},
    {0x8118, "PrmBeginRes"},
});

namespace block_field {
constexpr Field type{"pn_io.block_type", "Block type", Format::hex, block_types};
constexpr Field length{"pn_io.block_length", "Block length"};
constexpr Field major_version{"pn_io.block_version_high", "Major version"};
constexpr Field minor_version{"pn_io.block_version_low", "Minor version"};
}  // namespace block_field

}  // namespace

std::string_view to_string(BlockType type) {
  return name_of(block_types, static_cast<std::uint16_t>(type), "unlisted block");
}

Block read_block_header(Reader& in) {
  const auto type = static_cast<BlockType>(in.be16(block_field::type));
  Reader content = in.take(in.be16(block_field::length), block_field::length);
  content.u8(block_field::major_version);
  const std::uint8_t minor_version = content.u8(block_field::minor_version);
  return {type, minor_version, content};
}

Subslot read_subslot(Reader& in) {
  return {in.be32(field::api), in.be16(field::slot), in.be16(field::subslot)};
}

FieldList block_fields() {
  using namespace block_field;
  static constexpr std::array all{&field::block,     &field::undecoded,    &field::api_count,
                                  &field::api,       &field::module_count, &field::module,
                                  &field::slot,      &field::module_ident, &field::submodule_count,
                                  &field::submodule, &field::subslot,      &field::submodule_ident,
                                  &field::ar_uuid,   &field::session_key,  &type,
                                  &length,           &major_version,       &minor_version};
  return all;
}

}  // namespace fieldlens::profinet
