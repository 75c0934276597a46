// SPDX-License-Identifier: GPL-2.0-only

#include "medium/parts.h"

#include "mac/warning.h"

#include "ns3/pointer.h"

#include <cstdlib>
#include <set>

namespace ns3::delaysched
{

namespace
{

/// Whether the object is as its type's name alone would make it.
bool
IsPlain(const Object& object)
{
    const TypeId type = object.GetInstanceTypeId();
    for (size_t index = 0; index < type.GetAttributeN(); ++index)
    {
        const TypeId::AttributeInformation attribute = type.GetAttribute(index);
        const Ptr<AttributeValue> value = attribute.checker->Create();
        if (!object.GetAttributeFailSafe(attribute.name, *value) ||
            value->SerializeToString(attribute.checker) !=
                attribute.initialValue->SerializeToString(attribute.checker))
        {
            return false;
        }
    }
    return true;
}

/// By value, since a ConfigStore file sets every default, changed or not.
bool
DefaultDiffers(const TypeId::AttributeInformation& attribute)
{
    if (attribute.initialValue == attribute.originalInitialValue)
    {
        return false;
    }
    const auto& checker = attribute.checker;
    if (const auto pointer = DynamicCast<const PointerValue>(attribute.initialValue))
    {
        const Ptr<Object> object = pointer->GetObject();
        return !object || !IsPlain(*object) ||
               object->GetInstanceTypeId().GetName() !=
                   attribute.originalInitialValue->SerializeToString(checker);
    }
    // No file can hold modes, and to name ns-3's own is to choose them over ours.
    return attribute.name == "SupportedModes" ||
           attribute.initialValue->SerializeToString(checker) !=
               checker->CreateValidValue(*attribute.originalInitialValue)
                   ->SerializeToString(checker);
}

} // namespace

bool
HasUsersDefault(const TypeId& type, const std::string& attribute)
{
    TypeId::AttributeInformation information;
    if (!type.LookupAttributeByName(attribute, &information))
    {
        return false;
    }
    const char* environment = std::getenv("NS_ATTRIBUTE_DEFAULT");
    return DefaultDiffers(information) ||
           (environment != nullptr &&
            std::string(environment).find(type.GetName() + "::" + attribute + "=") !=
                std::string::npos);
}

void
WarnOnceInProcess(const std::string& message)
{
    static std::set<std::string> told;
    if (told.insert(message).second)
    {
        Warn(message);
    }
}

void
WarnIfOverridden(const TypeId& type, const std::string& attribute, const std::string& why)
{
    if (HasUsersDefault(type, attribute))
    {
        WarnOnceInProcess("the default of " + type.GetName() + "::" + attribute +
                          " is overridden: " + why);
    }
}

void
RequireAttribute(const TypeId& type, const std::string& name, const AttributeValue& value)
{
    if (TypeId::AttributeInformation attribute; !type.LookupAttributeByName(name, &attribute) ||
                                                !attribute.checker->CreateValidValue(value))
    {
        throw InputError(type.GetName() + " has no attribute '" + name + "' that takes this value");
    }
}

} // namespace ns3::delaysched
